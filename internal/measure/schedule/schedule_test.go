package schedule

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.com/dcled/results"
)

// A rehearsal runs cells on a clock that only they advance.
type rehearsal struct {
	now   time.Time
	order []string
	steps []Step
	left  []time.Duration
}

func (r *rehearsal) cell(name string, least int, setup, cost time.Duration) Item {
	return Item{name, least, 10, func(context.Context) ([]results.Sample, time.Duration, error) {
		r.now, setup = r.now.Add(setup+cost), 0
		r.order = append(r.order, name)
		return make([]results.Sample, 1), cost, nil
	}}
}

func (r *rehearsal) do(ctx context.Context, past []Step, stages ...Stage) error {
	return Scheduler{
		Stages: stages, Past: past, Now: func() time.Time { return r.now },
		Save:     func(s Step, _ []results.Sample) error { r.steps = append(r.steps, s); return nil },
		Progress: func(p Progress) { r.left = append(r.left, p.Left) },
	}.Do(ctx)
}

func (r *rehearsal) String() string { return strings.Join(r.order, "") }

func TestCellsTakeTurnsAndTheForecastCountsDown(t *testing.T) {
	r := new(rehearsal)
	err := r.do(t.Context(), nil, Stage{Cells: []Item{r.cell("a", 10, 0, time.Second), r.cell("b", 10, 0, time.Hour)}})
	if err != nil || r.String() != strings.Repeat("ab", 10) {
		t.Errorf("order %v, error %v", r, err)
	}
	if r.left[2] != 9*(time.Hour+time.Second) || r.left[19] != time.Hour {
		t.Errorf("time left: %v", r.left)
	}
}

func TestBudgetHoldsOnAnyMachine(t *testing.T) {
	const budget = time.Minute
	for _, slowness := range []time.Duration{1, 2, 5} {
		r := new(rehearsal)
		err := r.do(t.Context(), nil, Stage{Budget: budget, Cells: []Item{
			r.cell("a", 1, 0, slowness*time.Millisecond),
			r.cell("b", 1, slowness*time.Second, slowness*2*time.Second),
			r.cell("c", 1, 0, slowness*6*time.Second),
		}})
		took := r.now.Sub(time.Time{})
		if err != nil || took > budget || took < budget-slowness*6*time.Second || strings.Count(r.String(), "a") != 10 {
			t.Errorf("%d times slower: %v in %v, error %v", slowness, r, took, err)
		}
	}
}

func TestOverrunIsPassedOnButSparesCheapCells(t *testing.T) {
	r := new(rehearsal)
	err := r.do(t.Context(), nil,
		Stage{Budget: time.Minute, Cells: []Item{r.cell("a", 1, time.Hour, time.Minute)}},
		Stage{Budget: time.Minute, Cells: []Item{r.cell("b", 1, 0, 25*time.Second), r.cell("c", 1, 0, time.Millisecond)}})
	if err != nil || r.String() != "ab"+strings.Repeat("c", 10) {
		t.Errorf("order %v, error %v", r, err)
	}
}

func TestResumingAnywhereGivesTheSameRun(t *testing.T) {
	stages := func(r *rehearsal) []Stage {
		return []Stage{
			{Budget: 20 * time.Second, Cells: []Item{r.cell("a", 1, 0, time.Millisecond), r.cell("b", 1, 0, 6*time.Second)}},
			{Budget: 5 * time.Second, Cells: []Item{r.cell("c", 2, 0, time.Minute), r.cell("d", 3, 0, time.Minute)}},
		}
	}
	whole := new(rehearsal)
	if err := whole.do(t.Context(), nil, stages(whole)...); err != nil {
		t.Fatal(err)
	}
	for done := range len(whole.steps) + 1 {
		r := new(rehearsal)
		if err := r.do(t.Context(), whole.steps[:done], stages(r)...); err != nil || !slices.Equal(r.steps, whole.steps[done:]) {
			t.Errorf("after %d of %v: %v, error %v", done, whole, r, err)
		}
	}
}

func TestFailureSavesNothingForItselfAndReleases(t *testing.T) {
	r, broken, released := new(rehearsal), errors.New("broken"), false
	absent := Item{"x", 3, 3, func(context.Context) ([]results.Sample, time.Duration, error) { return nil, 0, nil }}
	failing := Item{"y", 3, 3, func(context.Context) ([]results.Sample, time.Duration, error) {
		return make([]results.Sample, 1), 0, broken
	}}
	err := r.do(t.Context(), nil, Stage{Cells: []Item{r.cell("a", 3, 0, 1), absent, failing}, Release: func() error { released = true; return nil }})
	if !errors.Is(err, broken) || !strings.HasPrefix(err.Error(), "y: ") || len(r.steps) != 1 || !released {
		t.Errorf("%d steps, released %t, error %v", len(r.steps), released, err)
	}
}

func TestInterruptLeavesALongCallBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		never := make(chan struct{})
		defer close(never)
		endless := Item{"x", 1, 1, func(context.Context) ([]results.Sample, time.Duration, error) {
			cancel()
			<-never
			return nil, 0, nil
		}}
		if err := new(rehearsal).do(ctx, nil, Stage{Cells: []Item{endless}}); !errors.Is(err, ErrInterrupted) {
			t.Errorf("error %v", err)
		}
	})
}
