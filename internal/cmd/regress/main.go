// Command regress is the performance gate behind "make regress". It exits 0 if
// nothing regressed, 1 if something did, and 2 if it could not judge.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/gate"
)

type checkCmd struct {
	Base      string        `arg:"" help:"The git ref to compare the working tree with."`
	Tags      string        `help:"Build tags for both builds."`
	Threshold float64       `default:"7" help:"The slowdown that is a regression, in percent."`
	Budget    time.Duration `default:"80s" help:"How long to go on measuring cells that are too noisy."`
	Markdown  string        `default:"results/local/regress.md" help:"Where to write the report for a pull request."`
	Runs      int           `default:"1" help:"Repeat on the same builds and count the outcomes, to measure the gate itself."`
}

type workerCmd struct{}

func (workerCmd) Run() error { return gate.Serve(catalog.Builtin(), os.Stdin, os.Stdout) }

func main() {
	var commands struct {
		Check  checkCmd  `cmd:"" help:"Compare the working tree with a git ref."`
		Worker workerCmd `cmd:"" hidden:""`
	}
	err := kong.Parse(&commands, kong.Exit(func(status int) { os.Exit(min(2*status, 2)) })).Run()
	if err != nil {
		fmt.Fprintf(os.Stderr, "regress: %v\n", err)
	}
	os.Exit(status(err))
}

func status(err error) int {
	switch {
	case err == nil:
		return 0
	case finding.Is(err):
		return 1
	}
	return 2
}

func (c *checkCmd) Run() error {
	if !(c.Threshold > 0 && c.Threshold <= 1000) || c.Runs < 1 {
		return errors.New("the threshold must be above 0 and at most 1000, and there must be at least one run")
	}
	// An earlier report must not pass for this run's.
	if err := os.Remove(c.Markdown); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	dir, err := os.MkdirTemp("", "dcled-regress-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	fmt.Fprintf(os.Stderr, "building %s and the working tree\n", c.Base)
	g := gate.Gate{Cells: gate.Cells(catalog.Builtin()), Threshold: c.Threshold, Budget: c.Budget, Progress: os.Stderr}
	if g.Base, g.New, err = gate.BuildBoth(ctx, c.Base, c.Tags, dir); err != nil {
		return err
	}
	var report *gate.Report
	var outcomes [3]int
	var longest time.Duration
	for range c.Runs {
		if report, err = g.Run(ctx); err != nil {
			return err
		}
		fmt.Print(report.Text())
		outcomes[status(report.Err())]++
		longest = max(longest, report.Elapsed)
	}
	if c.Runs > 1 {
		fmt.Printf("%d runs: %d passed, %d flagged, %d inconclusive; the longest took %.0f s\n",
			c.Runs, outcomes[0], outcomes[1], outcomes[2], longest.Seconds())
	}
	if err := os.MkdirAll(filepath.Dir(c.Markdown), 0o777); err != nil {
		return err
	}
	return errors.Join(os.WriteFile(c.Markdown, []byte(report.Markdown()), 0o666), report.Err())
}
