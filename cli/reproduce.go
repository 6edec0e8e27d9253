package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"example.com/dcled/internal/measure/experiment"
	"example.com/dcled/internal/measure/journal"
	"example.com/dcled/internal/paper"
	"example.com/dcled/results"
)

type reproduceCmd struct {
	Profile string  `default:"default" placeholder:"NAME|FILE" help:"The experiment: default (5 min, the paper's table, figure and claims, with the slowest times estimated), quick (30 s, small sizes), survey (5 min, all schemes, back ends and degrees), full (both, in about half an hour, with all of Table 1 measured), backends (compares the back ends), collusion (the cost of privacy against several servers), or your own TOML file."`
	Results string  `default:"results/local" placeholder:"DIR" help:"The folder for the samples (bench.txt), the tables and report.html (default ${default})."`
	Plots   string  `placeholder:"DIR" help:"The folder for the plots (default: that of the results)."`
	Against string  `placeholder:"NAME" help:"${against}"`
	Seed    *uint64 `help:"Seed for the random inputs and programs; keys never depend on it (default: the experiment's, or 1)."`
}

func (*reproduceCmd) Help() string {
	return "Prints whether the paper reproduces, and its Table 1 beside the one measured here. The report that it writes has a verdict on each of the paper's claims, " +
		"and says how much of the lead is left against a tuned baseline, what delegation saves the client, and which scheme to pick. " +
		"Any other experiment prints who wins in what it swept, with the ratios and then all its tables.\n\n" +
		"If the run is interrupted, give the same command again to resume it. Any other run in the results folder is first moved to its subfolder earlier/.\n\n" +
		"Example:\n\n  dcled reproduce --profile quick --results results/local\n  dcled reproduce --profile mine.toml --results results/mine"
}

func (c *reproduceCmd) Run(e *env) error {
	x, err := experiment.Load(e.catalog, c.Profile)
	if err != nil {
		return err
	}
	if c.Results == "" {
		return errors.New("--results needs a folder")
	}
	if c.Seed != nil {
		x.Plan.Seed = *c.Seed
	}
	// A result file must not reveal the user's paths. Its header therefore names the copy of the
	// experiment that is kept with the results, and that copy can resume the run.
	profile := journal.ExperimentName
	if x.BuiltIn {
		profile = c.Profile
	}
	command := fmt.Sprintf("dcled reproduce --profile %s --seed %d", profile, x.Plan.Seed)
	if c.Against != "" {
		x.Plan.Against = c.Against
		command += " --against " + c.Against
	}
	m, err := newMeasurement(e, x.Plan, command)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Profile, err)
	}
	if c.Plots != "" { // report a bad folder before the long run
		if err := os.MkdirAll(c.Plots, 0o777); err != nil {
			return err
		}
	}
	m.Header.Profile = profile
	m.Experiment = x.Text
	m.Dir = c.Results
	m.Plots = c.Plots
	return m.run(e, io.Discard, func(file *results.File) error {
		r := paper.Report(file)
		return writeReport(e, r, r.PrintHeadline, c.Results, c.Plots)
	})
}
