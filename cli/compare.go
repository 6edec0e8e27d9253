package cli

import (
	"fmt"
	"io"
	"regexp"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/internal/report/compare"
)

type compareCmd struct {
	Old       string         `arg:"" help:"The earlier results: a folder or result file of dcled, or the output of go test -bench (plain, as JSON, or within a CI log)."`
	New       string         `arg:"" help:"The later results, in any of the same forms."`
	Threshold percent        `default:"10" placeholder:"PERCENT" help:"By what percentage a median may worsen before that is a regression (default: ${default})."`
	Filter    *regexp.Regexp `placeholder:"REGEXP" help:"Judge only the benchmarks whose names match."`
	All       bool           `help:"Show every comparison, not only the regressions and the first few others."`
}

func (*compareCmd) Help() string {
	return "Each benchmark needs at least 6 samples in each file. The exit status is 0 for no regression, " +
		"1 for a regression or a benchmark that is gone, 2 if a run is broken or has too few samples, and 3 if it is too noisy to judge.\n\n" +
		"Example:\n\n  dcled compare old.txt new.txt --threshold 5"
}

func (c *compareCmd) Run(e *env) error {
	if err := compare.CheckThreshold(float64(c.Threshold)); err != nil {
		return flagError{err}
	}
	before, err := benchlog.ReadOutput(c.Old)
	if err != nil {
		return err
	}
	after, err := benchlog.ReadOutput(c.New)
	if err != nil {
		return err
	}
	comparison, err := compare.Logs(before, after, compare.Options{Threshold: float64(c.Threshold), Filter: c.Filter})
	if err != nil {
		return err
	}
	for _, warning := range comparison.Warnings {
		fmt.Fprintf(prose(e.stderr), "dcled: warning: %s\n", warning)
	}
	if _, err := io.WriteString(e.stdout, comparison.Text(screenOf(e.stdout), c.All)); err != nil {
		return err
	}
	return comparison.Err()
}
