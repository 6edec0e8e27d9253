// Package schedule decides which cell is sampled next, and how often. Cells take
// turns, so that a drift in the machine's speed hits them all alike, and they share
// a budget by their measured costs, so that a run is as long on any machine.
package schedule

import (
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/dcled/results"
)

// A Sampler takes one sample, and says what a further one would cost. It returns
// no lines if it finds that its cell does not apply on this machine.
type Sampler func(context.Context) (lines []results.Sample, cost time.Duration, err error)

// An Item is a cell as the scheduler sees it.
type Item struct {
	Name        string
	Least, Most int // samples: Least, which is positive, whatever the budget
	Sample      Sampler
}

// A Stage is cells that take turns. Stages run one after the other.
type Stage struct {
	Name string

	// Budget includes set-up. What a stage leaves over or overruns is passed on.
	Budget time.Duration

	Cells   []Item
	Release func() error // frees what the cells have set up; may be nil
}

// A Step is what a run must remember of one sample in order to resume.
type Step struct {
	Stage, Cell int
	Cost        time.Duration // of a further sample
	Elapsed     time.Duration // of the whole run so far
}

// Progress is the state of a run before a sample.
type Progress struct {
	Stage, Cell   string
	Elapsed, Left time.Duration
}

// A Scheduler is stages with their connections to the outside.
type Scheduler struct {
	Stages   []Stage
	Past     []Step // of an earlier attempt at the same stages
	Save     func(Step, []results.Sample) error
	Progress func(Progress)
	Now      func() time.Time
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
	state := &state{Scheduler: r, start: r.Now().Add(-last.Elapsed)}
	for i, stage := range r.Stages {
		if state.deadline += stage.Budget; i < last.Stage {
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

type state struct {
	Scheduler
	start     time.Time
	deadline  time.Duration // of the present stage, from the start
	abandoned bool          // a sample is still running
}

func (s *state) elapsed() time.Duration { return s.Now().Sub(s.start) }

func (s *state) runStage(ctx context.Context, index int) error {
	stage := s.Stages[index]
	book, began := newLedger(stage, index, s.Past), s.elapsed()
	for {
		book.allot(s.deadline - s.elapsed())
		round := book.nextRound()
		if len(round) == 0 {
			return nil
		}
		for _, i := range round {
			cell, now := stage.Cells[i], s.elapsed()
			s.Progress(Progress{stage.Name, cell.Name, now, book.forecast(now-began, s.Stages[index+1:])})
			lines, cost, err := s.sample(ctx, cell)
			if err != nil {
				return err
			}
			if len(lines) == 0 {
				book.drop(i)
				continue
			}
			book.record(i, cost)
			if err := s.Save(Step{index, i, cost, s.elapsed()}, lines); err != nil {
				return err
			}
		}
	}
}

// grace is how long an interrupted run waits for the sample under way.
const grace = time.Second

// sample returns soon after ctx ends. One call into a scheme can take minutes and
// cannot be stopped, so it is left behind for the end of the process.
func (s *state) sample(ctx context.Context, cell Item) ([]results.Sample, time.Duration, error) {
	if ctx.Err() != nil {
		return nil, 0, ErrInterrupted
	}
	var (
		lines []results.Sample
		cost  time.Duration
		err   error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		lines, cost, err = cell.Sample(ctx)
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
			s.abandoned = true
			return nil, 0, ErrInterrupted
		}
	}
	switch {
	case err == nil:
		return lines, cost, nil
	case ctx.Err() != nil:
		return nil, 0, ErrInterrupted
	}
	return nil, 0, fmt.Errorf("%s: %w", cell.Name, err)
}
