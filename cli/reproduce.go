package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/report/plots"
	"example.com/dcled/internal/results"
)

type reproduceCmd struct {
	Profile string `default:"default" placeholder:"NAME" help:"quick (30 s, small n), default (6 min, the paper's grid) or full (no estimate in Table 1)."`
	Results string `default:"results/local" placeholder:"DIR" help:"The folder for bench.txt, the tables and report.html (default ${default})."`
	Plots   string `placeholder:"DIR" help:"The folder for the figures (default: that of the results)."`
	Seed    uint64 `default:"1" help:"Fixes the messages and programs, never a key."`
}

func (*reproduceCmd) Help() string {
	return "Prints Table 1 and the verdicts on the paper's claims. After an interruption the same command " +
		"resumes. Any other run in the folder is moved to earlier/ first.\n\n" +
		"Example:\n\n  dcled reproduce --profile quick --results results/local"
}

func (c *reproduceCmd) Run(e *env) error {
	p, err := plan.Profile(c.Profile)
	if err != nil {
		return err
	}
	if c.Results == "" {
		return errors.New("--results needs a folder")
	}
	p.Seed = c.Seed
	m, err := newMeasurement(p, fmt.Sprintf("dcled reproduce --profile %s --seed %d", c.Profile, c.Seed))
	if err != nil {
		return err
	}
	if c.Plots != "" { // now, not after half an hour
		if err := os.MkdirAll(c.Plots, 0o777); err != nil {
			return err
		}
	}
	m.Header.Profile, m.Dir, m.Plots = c.Profile, c.Results, c.Plots
	return m.run(e, io.Discard, func(file *results.File) error {
		r := report.New(file)
		if err := plots.Render(r, c.Results, c.Plots); err != nil {
			return err
		}
		if err := r.PrintHeadline(e.stdout); err != nil {
			return err
		}
		fmt.Fprintf(e.stderr, "\nThe report is %s\n", filepath.Join(c.Results, plots.PageName))
		return nil
	})
}
