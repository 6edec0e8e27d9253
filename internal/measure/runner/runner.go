package runner

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/fieldtest"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/journal"
	"example.com/dcled/internal/measure/machine"
	"example.com/dcled/internal/measure/outside"
	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/record"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

// A Run is a checked plan that has not started.
type Run struct {
	Header  results.Header
	Skipped []string // why combinations of the plan are left out

	Dir     string   // the results folder; without one the run cannot resume
	Outputs []string // the paths of files that are moved aside with an earlier run
	Servers []string // the servers' addresses; a run resumes only with the same ones, but the header omits them
	// Experiment is the text of the experiment file, if there is one. The run keeps a copy.
	Experiment []byte

	gauge  *quiet.Gauge
	stages []schedule.Stage
}

// Hooks are what a run reports to.
type Hooks struct {
	Lines    io.Writer // gets the whole result file, as it grows
	Opened   func(*journal.Journal)
	Progress func(schedule.Progress)
	Note     func(string)

	// Finish gets the complete file. If it fails, the run stays unfinished, and
	// resuming it goes straight to Finish.
	Finish func(*results.File) error
}

// Impatient keeps runs from waiting for a quiet core. It is for tests, which keep every core busy.
var Impatient bool

// New checks a plan. The command is recorded, so it must name no path or host.
func New(cat catalog.Catalog, p plan.Plan, command string) (*Run, error) {
	gauge := quiet.New()
	gauge.Recall(machine.Processor())
	work, err := p.Build(cat, gauge)
	if err != nil {
		return nil, err
	}
	h, err := machine.Header(cat)
	if err != nil {
		return nil, err
	}
	h.Seed = strconv.FormatUint(p.Seed, 10)
	h.Params = p.Params()
	h.Command = command
	h.Title = p.Title
	for _, c := range work.Schemes {
		s, err := cell.Facts(cat, c)
		if err != nil {
			return nil, err
		}
		h.Schemes = append(h.Schemes, s)
	}
	h.Against = p.Against
	h.FirstCell = work.Cells[0].String()
	if err := report.CheckAgainst(h, work.Cells); err != nil {
		return nil, err
	}
	if err := checkOutsideBackends(cat, work.Cells); err != nil {
		return nil, err
	}
	return &Run{Header: h, Skipped: work.Skipped, gauge: gauge, stages: work.Stages}, nil
}

// checkOutsideBackends runs a brief conformance test on each back end from another module that the cells use.
// Checking the timed results is not enough, because those calls have random inputs and run on one goroutine. A
// back end that skips a rare carry would pass those checks, and could win for that very fault.
func checkOutsideBackends(cat catalog.Catalog, cells []results.Key) error {
	for _, entry := range outside.Backends(cat) {
		checked := map[field.Modulus]bool{}
		for _, k := range cells {
			if k.Backend != entry.Name {
				continue
			}
			prime := cell.PrimeOf(k)
			if checked[prime] {
				continue
			}
			checked[prime] = true
			f, err := cat.NewFieldAt(entry.Name, prime)
			if err != nil {
				continue // the name is that of a scheme's own library
			}
			if err := fieldtest.CheckBriefly(f); err != nil {
				return fmt.Errorf("%w from the back end %s, before any timing: %w", finding.ErrWrongResult, entry.Name, err)
			}
		}
	}
	return nil
}

// Do takes the samples that are still due.
func (r *Run) Do(ctx context.Context, hooks Hooks) error {
	if r.Experiment != nil {
		r.Header.Experiment = journal.ExperimentHash(r.Experiment)
	}
	var header bytes.Buffer
	if err := record.Header(&header, r.Header); err != nil {
		return err
	}
	if r.Dir == "" {
		return r.sample(ctx, hooks, header.Bytes(), nil, func(schedule.Step, []byte) error { return nil })
	}
	j, err := journal.Open(r.Dir, r.identity(header.Bytes()), header.Bytes(), r.Experiment, r.Outputs)
	if err != nil {
		return err
	}
	defer j.Close()
	hooks.Opened(j)
	err = r.sample(ctx, hooks, j.Kept, j.Past, j.Append)
	if errors.Is(err, schedule.ErrInterrupted) {
		return fmt.Errorf("%w; the samples so far are in %s, and the same command resumes", err, r.Dir)
	}
	if err != nil {
		return err
	}
	return j.Finish()
}

// sample takes the samples that are due, and passes the complete file to hooks.Finish. kept and past are the
// text and the steps that the run has so far. keep stores each new sample.
func (r *Run) sample(ctx context.Context, hooks Hooks, kept []byte, past []schedule.Step, keep func(schedule.Step, []byte) error) error {
	var file bytes.Buffer
	out := io.MultiWriter(&file, hooks.Lines)
	if _, err := out.Write(kept); err != nil {
		return err
	}
	save := func(step schedule.Step, samples []results.Sample) error {
		var lines bytes.Buffer
		for _, s := range samples {
			if err := record.Sample(&lines, s); err != nil {
				return err
			}
		}
		if err := keep(step, lines.Bytes()); err != nil {
			return err
		}
		_, err := lines.WriteTo(out)
		return err
	}
	watching, stopWatching := context.WithCancel(context.WithoutCancel(ctx))
	defer stopWatching()
	r.gauge.Pauses = clock.WatchPauses(watching)
	run := schedule.Scheduler{Stages: r.stages, Past: past, Save: save, Progress: hooks.Progress, Now: r.gauge.Awake, SetPatience: r.gauge.SetPatience}
	if Impatient {
		run.SetPatience = func(time.Duration) {}
	}
	// A resumed run must state its times at the same clock speed as its earlier samples.
	if earlier, err := results.Read(bytes.NewReader(kept), results.FileName); err == nil {
		for _, s := range earlier.Samples {
			if mhz := s.Values[results.ClockMHz]; mhz > 0 {
				r.gauge.FixSpeed(mhz)
			}
		}
	}
	if err := run.Do(ctx); err != nil {
		return err
	}
	if paused := r.gauge.Pauses.Total(); paused > 0 {
		hooks.Note(fmt.Sprintf("the run was paused for %v; no sample includes that time", paused.Round(100*time.Millisecond)))
	}
	if warning := r.gauge.Remember(); warning != "" {
		hooks.Note(warning)
	}
	parsed, err := results.Read(&file, results.FileName)
	if err != nil {
		return err
	}
	return hooks.Finish(parsed)
}

// identity returns a text that is equal for two runs only if one may resume the other. The header covers the
// build, the command and the experiment. The host name separates identical machines that share a folder.
func (r *Run) identity(header []byte) string {
	host, _ := os.Hostname() // without one, the header has to do
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %q %q", header, host, r.Servers)
	for i, stage := range r.stages {
		for _, cell := range stage.Cells {
			fmt.Fprintln(hash, i, cell.Name, cell.Least, cell.Most)
		}
	}
	return fmt.Sprintf("run=%x", hash.Sum(nil))
}
