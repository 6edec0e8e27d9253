package cli

import (
	"fmt"
	"io"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/internal/report/compare"
)

type compareCmd struct {
	Old       string  `arg:"" help:"The earlier run, as a folder or a file, or output of go test -bench."`
	New       string  `arg:"" help:"The later one."`
	Threshold float64 `default:"10" placeholder:"PERCENT" help:"How much a median may worsen (default: ${default})."`
}

func (*compareCmd) Help() string {
	return "Each benchmark needs 6 samples in each file. The exit status is 0 for no regression, " +
		"1 for a regression, and 2 if the files cannot be judged.\n\n" +
		"Example:\n\n  dcled compare old.txt new.txt --threshold 5"
}

func (c *compareCmd) Run(e *env) error {
	before, err := benchlog.ReadFile(c.Old)
	if err != nil {
		return err
	}
	after, err := benchlog.ReadFile(c.New)
	if err != nil {
		return err
	}
	comparison, err := compare.Logs(before, after, c.Threshold)
	if err != nil {
		return err
	}
	for _, warning := range comparison.Warnings {
		fmt.Fprintf(e.stderr, "dcled: warning: %s\n", warning)
	}
	if _, err := io.WriteString(e.stdout, comparison.Text()); err != nil {
		return err
	}
	return comparison.Err()
}
