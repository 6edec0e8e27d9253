package cli

import (
	"fmt"
	"io"

	"example.com/dcled/internal/measure/journal"
	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/internal/measure/runner"
	"example.com/dcled/internal/paper"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

// A measurement is a run of bench, wait or reproduce.
type measurement struct {
	*runner.Run
	Plots string // the folder of the plots, if it is not that of the results
}

func newMeasurement(e *env, p plan.Plan, command string) (*measurement, error) {
	r, err := runner.New(e.catalog, p, command)
	return &measurement{Run: r}, err
}

// stream runs with the result lines on standard output and a summary at the end.
func (m *measurement) stream(e *env) error {
	return m.run(e, e.stdout, func(file *results.File) error {
		fmt.Fprintln(e.stderr)
		return report.PrintSummary(e.stderr, screenOf(e.stderr), file)
	})
}

func (m *measurement) run(e *env, lines io.Writer, finish func(*results.File) error) error {
	for _, reason := range m.Skipped {
		e.note("skipped: " + reason)
	}
	progress := newProgress(e.stderr)
	defer progress.clear()
	m.Outputs = paper.Names().Paths(m.Dir, m.Plots)
	return m.Do(e.ctx, runner.Hooks{
		Lines:    progress.around(lines),
		Opened:   func(j *journal.Journal) { m.announce(prose(e.stderr), j) },
		Progress: progress.show,
		Note: func(text string) {
			progress.clear()
			e.note(text)
		},
		Finish: func(file *results.File) error {
			progress.clear()
			return finish(file)
		},
	})
}

func (m *measurement) announce(w io.Writer, j *journal.Journal) {
	switch {
	case len(j.Past) > 0:
		fmt.Fprintf(w, "Resuming the run in %s after sample %d.\n", m.Dir, len(j.Past))
	case j.Earlier != nil && j.Earlier.Unfinished:
		fmt.Fprintf(w, "Moved an unfinished run to %s: it does not match this build, machine and command.\n", j.Earlier.Dir)
	case j.Earlier != nil:
		fmt.Fprintf(w, "Moved the earlier run to %s.\n", j.Earlier.Dir)
	}
}
