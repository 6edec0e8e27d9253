package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"example.com/dcled/internal/measure/experiment"
	"example.com/dcled/internal/measure/journal"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

type reproduceCmd struct {
	Profile string  `default:"default" placeholder:"NAME|FILE" help:"quick (30 s, small n), default (6 min, the paper's grid), full (no estimate in Table 1), backends, or your own experiment file."`
	Results string  `default:"results/local" placeholder:"DIR" help:"The folder for bench.txt, the tables and report.html (default ${default})."`
	Plots   string  `placeholder:"DIR" help:"The folder for the figures (default: that of the results)."`
	Seed    *uint64 `help:"Fixes the messages and programs, never a key (default: the experiment's, or 1)."`
}

func (*reproduceCmd) Help() string {
	return "Prints Table 1 and the verdicts on the paper's claims or, if the experiment has no cells for those, its tables. " +
		"After an interruption the same command resumes. Any other run in the folder is moved to earlier/ first.\n\n" +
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
	profile := journal.ExperimentName // the header holds no path, so it names the run's copy, which can then resume it
	if x.BuiltIn {
		profile = c.Profile
	}
	m, err := newMeasurement(e, x.Plan, fmt.Sprintf("dcled reproduce --profile %s --seed %d", profile, x.Plan.Seed))
	if err != nil {
		return fmt.Errorf("%s: %w", c.Profile, err)
	}
	if c.Plots != "" { // now, not after half an hour
		if err := os.MkdirAll(c.Plots, 0o777); err != nil {
			return err
		}
	}
	m.Header.Profile, m.Experiment, m.Dir, m.Plots = profile, x.Text, c.Results, c.Plots
	return m.run(e, io.Discard, func(file *results.File) error {
		r := report.New(file)
		return writeReport(e, r, r.PrintHeadline, c.Results, c.Plots)
	})
}
