package schedule

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"example.com/dcled/internal/clock"
	"example.com/dcled/results"
)

// A Sampler takes one turn of a cell.
type Sampler func(context.Context) (Turn, error)

// A Turn is the result of running a cell for a short while. A sample takes one turn or several, and the last of
// them carries its lines. The zero Turn says that the cell does not apply on this machine.
type Turn struct {
	Left  int              // about how many more turns the sample needs; 0 if it is complete
	Lines []results.Sample // the sample's lines for the result file, once it is complete
	Cost  time.Duration    // about how long another sample would take
	Noise float64          // orders the samples that are not quiet, from the least busy up
	// Waited means that the turn timed nothing, since no core was quiet.
	Waited bool
}

// busy reports whether a complete sample looked for quiet slices and found too few.
func (t Turn) busy() bool {
	return slices.ContainsFunc(t.Lines, func(line results.Sample) bool {
		count, looked := line.Values[results.QuietSlices]
		return looked && count == 0
	})
}

func (t Turn) hasEstimate() bool {
	return slices.ContainsFunc(t.Lines, func(line results.Sample) bool { return line.Key.Estimated })
}

// An Item is a cell as the scheduler sees it.
type Item struct {
	Name        string
	Least, Most int // numbers of samples; the cell gets Least, which is positive, whatever the budget
	Sample      Sampler
	Weight      int // its shares of the budget; 0 means 1
	// Precision, if set, ends the cell early, once its interval reaches no further than this from
	// its median, as a fraction of that median.
	Precision float64
	// Paired means that the item stands for several cells that are sampled together. Their ratios are of use
	// even if the sample was not quiet.
	Paired bool

	// Resume, if set, gets each of the cell's steps from an interrupted run, before its stage starts.
	Resume func(Step)
}

// A Stage is a group of cells that take turns. Stages run one after the other.
type Stage struct {
	Name string

	// Budget includes set-up. Time that a stage leaves over or overruns is carried to the next.
	Budget time.Duration

	Cells   []Item
	Release func() error // frees what the cells have set up; may be nil
}

// A Step is what a run must remember of one sample in order to resume.
type Step struct {
	Stage, Cell int
	Cost        time.Duration // about how long another sample would take
	Elapsed     time.Duration // of the whole run so far
	Estimated   bool          // at least one of its lines is an estimate
	Saved       string        // its lines in the result file; set only in the steps that a resumed run reads back
}

// Progress is the state of a run before a turn.
type Progress struct {
	Stage, Cell   string
	Elapsed, Left time.Duration
}

// A Scheduler runs stages, and reports samples and progress through its functions.
type Scheduler struct {
	Stages   []Stage
	Past     []Step // the samples that an interrupted run of the same stages has saved
	Save     func(Step, []results.Sample) error
	Progress func(Progress)
	Now      clock.Clock
	// SetPatience is told before each turn for how long the stage can afford to wait for a quiet core.
	SetPatience func(time.Duration)
}

// ErrInterrupted is returned by a run whose context has ended.
var ErrInterrupted = errors.New("interrupted")

// Do takes the samples that are still due. It stops at the first error, and
// saves nothing of the sample that failed.
func (r Scheduler) Do(ctx context.Context) error {
	var last Step
	if len(r.Past) > 0 {
		last = r.Past[len(r.Past)-1]
	}
	state := &state{Scheduler: r, random: rand.New(rand.NewPCG(1, 2)), start: r.Now() - last.Elapsed}
	for i, stage := range r.Stages {
		state.deadline += stage.Budget
		if i < last.Stage {
			continue
		}
		err := state.runStage(ctx, i)
		if stage.Release != nil && !state.abandoned {
			if released := stage.Release(); err == nil {
				err = released
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A state is a scheduler while it runs.
type state struct {
	Scheduler
	random    *rand.Rand
	start     time.Duration
	shown     time.Duration // when progress was last reported
	deadline  time.Duration // when the present stage should end, counted from the start
	abandoned bool          // an interrupted turn is still running, so its stage must not be released
}

func (s *state) elapsed() time.Duration { return s.Now() - s.start }

func (s *state) runStage(ctx context.Context, index int) error {
	stage := s.Stages[index]
	book := newLedger(stage, index, s.Past)
	began := s.elapsed()
	save := func(cell int, t Turn) error {
		return s.Save(Step{Stage: index, Cell: cell, Cost: t.Cost, Elapsed: s.elapsed(), Estimated: t.hasEstimate()}, t.Lines)
	}
	for s.shown = -progressInterval; ; {
		book.allot(s.deadline - s.elapsed())
		book.prioritize(book.patience(s.deadline - s.elapsed()))
		round := newRound(book, s.random)
		if round.Len() == 0 {
			break
		}
		for round.Len() > 0 {
			i := round.next()
			now := s.elapsed()
			patience := book.patience(s.deadline - now)
			book.prioritize(patience)
			if book.sitsOut(i) {
				round.took(0)
				continue
			}
			if now-s.shown >= progressInterval || book.accounts[i].cost > progressInterval {
				s.Progress(Progress{stage.Name, stage.Cells[i].Name, now, book.forecast(now-began, s.deadline-now, s.Stages[index+1:])})
				s.shown = now
			}
			s.SetPatience(patience)
			turn, err := s.turn(ctx, stage.Cells[i])
			if errors.Is(err, ErrInterrupted) { // a cell with only busy samples keeps its best
				for i, account := range book.accounts {
					if best := account.busySamplesToKeep(); account.saved == 0 && len(best) > 0 {
						err = errors.Join(err, save(i, best[0]))
					}
				}
			}
			if err != nil {
				return err
			}
			book.countTime(i, turn, s.elapsed()-now)
			round.took(turn.Left)
			if turn.Left > 0 {
				continue
			}
			if turn, isDue := book.record(i, turn); isDue {
				if err := save(i, turn); err != nil {
					return err
				}
			}
		}
	}
	for i, account := range book.accounts {
		for _, turn := range account.busySamplesToKeep() {
			if ctx.Err() != nil {
				return ErrInterrupted
			}
			if err := save(i, turn); err != nil {
				return err
			}
		}
	}
	return nil
}

// progressInterval limits the reports of progress, since drawing one takes a core from the
// measurement.
const progressInterval = 250 * time.Millisecond

// grace is how long an interrupted run waits for the turn under way to end.
const grace = time.Second

// turn takes one turn of a cell, and returns soon after ctx ends. A call into a scheme can take
// minutes and cannot be stopped, so it is left running until the process exits.
func (s *state) turn(ctx context.Context, cell Item) (Turn, error) {
	if ctx.Err() != nil {
		return Turn{}, ErrInterrupted
	}
	var (
		turn Turn
		err  error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		turn, err = cell.Sample(ctx)
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
			s.abandoned = true
			return Turn{}, ErrInterrupted
		}
	}
	switch {
	case err == nil:
		return turn, nil
	case ctx.Err() != nil:
		return Turn{}, ErrInterrupted
	}
	return Turn{}, fmt.Errorf("%s: %w", cell.Name, err)
}
