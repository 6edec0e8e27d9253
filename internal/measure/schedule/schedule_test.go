package schedule

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.com/dcled/results"
)

// A rehearsal runs cells on a clock that only they advance.
type rehearsal struct {
	now      time.Duration
	patience time.Duration
	order    []string
	steps    []Step
	left     []time.Duration
	saved    []results.Values
}

// complete is a sample with so many quiet slices, and a time that tells it from others.
func complete(cost time.Duration, quietSlices, ns float64) Turn {
	values := results.Values{results.QuietSlices: quietSlices, results.NsPerOp: ns, results.AsRan: ns}
	return Turn{Lines: []results.Sample{{Values: values}}, Cost: cost, Noise: ns}
}

func (r *rehearsal) cell(name string, least int, setup, cost time.Duration) Item {
	return Item{Name: name, Least: least, Most: 10, Sample: func(context.Context) (Turn, error) {
		r.now, setup = r.now+setup+cost, 0
		r.order = append(r.order, name)
		return complete(cost, 1, 0), nil
	}}
}

// noisy is a cell whose sample number i, from 1, is quiet if the function says so,
// and takes 100 - i nanoseconds per call.
func (r *rehearsal) noisy(least int, cost time.Duration, quiet func(i int) bool) Item {
	return Item{Name: "n", Least: least, Most: 4, Sample: func(context.Context) (Turn, error) {
		r.now, r.order = r.now+cost, append(r.order, "n")
		return complete(cost, map[bool]float64{true: 1}[quiet(len(r.order))], float64(100-len(r.order))), nil
	}}
}

func (r *rehearsal) count(name string) int { return strings.Count(r.String(), name) }

func (r *rehearsal) do(ctx context.Context, past []Step, stages ...Stage) error {
	return Scheduler{
		Stages: stages, Past: past, Now: func() time.Duration { return r.now },
		SetPatience: func(d time.Duration) { r.patience = d },
		Save: func(s Step, lines []results.Sample) error {
			r.steps, r.saved = append(r.steps, s), append(r.saved, lines[0].Values)
			return nil
		},
		Progress: func(p Progress) { r.left = append(r.left, p.Left) },
	}.Do(ctx)
}

func (r *rehearsal) String() string { return strings.Join(r.order, "") }

func TestCellsTakeTurnsAndTheForecastCountsDown(t *testing.T) {
	r := new(rehearsal)
	err := r.do(t.Context(), nil, Stage{Cells: []Item{r.cell("a", 10, 0, time.Second), r.cell("b", 10, 0, time.Hour)}})
	if err != nil || r.count("a") != 10 || r.count("b") != 10 || strings.Contains(r.String(), "aaa") || !strings.HasPrefix(r.String(), "ab") {
		t.Errorf("order %v, error %v", r, err)
	}
	if r.left[2] != 9*(time.Hour+time.Second) || r.left[18] != time.Hour+time.Second {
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
		took := r.now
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

func TestResumingAnywhereGivesTheSameSamples(t *testing.T) {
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
	cells := func(steps []Step) (list []int) {
		for _, s := range steps {
			list = append(list, 10*s.Stage+s.Cell)
		}
		return slices.Sorted(slices.Values(list))
	}
	for done := range len(whole.steps) + 1 {
		r := new(rehearsal)
		if err := r.do(t.Context(), whole.steps[:done], stages(r)...); err != nil || !slices.Equal(cells(r.steps), cells(whole.steps[done:])) {
			t.Errorf("after %d of %v: %v, error %v", done, whole, r, err)
		}
	}
}

func TestFailureSavesNothingForItselfAndReleases(t *testing.T) {
	r, broken, released := new(rehearsal), errors.New("broken"), false
	absent := Item{Name: "x", Least: 3, Most: 3, Sample: func(context.Context) (Turn, error) { return Turn{}, nil }}
	failing := Item{Name: "y", Least: 3, Most: 3, Sample: func(context.Context) (Turn, error) {
		return complete(0, 1, 0), broken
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
		endless := Item{Name: "x", Least: 1, Most: 1, Sample: func(context.Context) (Turn, error) {
			cancel()
			<-never
			return Turn{}, nil
		}}
		if err := new(rehearsal).do(ctx, nil, Stage{Cells: []Item{endless}}); !errors.Is(err, ErrInterrupted) {
			t.Errorf("error %v", err)
		}
	})
}

func TestBusySamplesAreTakenAgain(t *testing.T) {
	never, third := func(int) bool { return false }, func(i int) bool { return i%3 == 0 }
	for name, c := range map[string]struct {
		budget, cost time.Duration
		least        int
		quiet        func(int) bool
		want         string // the time of each line, and as it ran where that differs
	}{
		"until there are enough":      {0, time.Millisecond, 4, third, "97 94(97) 91(93.75) 88(89.75)"},
		"the least busy make up":      {0, time.Millisecond, 4, never, "84(87.75) 85(90.25) 86(92.75) 87(95.25)"},
		"within the patience":         {0, 2 * time.Second, 4, third, "97 94(97) 91(93.75) 92"},
		"within the budget":           {7 * time.Second, time.Second, 1, third, "97(98) 94(95)"},
		"a cell never ends with none": {3 * time.Second, time.Second, 1, never, "97 98 99"},
		"but not if they are long":    {0, time.Minute, 4, never, "99 98 97 96"},
	} {
		r := new(rehearsal)
		err := r.do(t.Context(), nil, Stage{Budget: c.budget, Cells: []Item{r.noisy(c.least, c.cost, c.quiet)}})
		var got []string
		for _, v := range r.saved {
			if got = append(got, fmt.Sprint(v[results.NsPerOp])); v[results.AsRan] != v[results.NsPerOp] {
				got[len(got)-1] += fmt.Sprintf("(%.5g)", v[results.AsRan])
			}
		}
		if strings.Join(got, " ") != c.want || err != nil {
			t.Errorf("%s: got %v, %v; want %s", name, got, err, c.want)
		}
	}
}

func TestTurnsAndSlowCellsAreSpreadOut(t *testing.T) {
	r := new(rehearsal)
	inTurns := func(name string) Item {
		left := 0
		return Item{Name: name, Least: 1, Most: 6, Sample: func(context.Context) (Turn, error) {
			r.now, r.order, left = r.now+time.Millisecond, append(r.order, name), (left+3)%4
			if left > 0 {
				return Turn{Left: left}, nil
			}
			return complete(4*time.Millisecond, 1, 0), nil
		}}
	}
	if err := r.do(t.Context(), nil, Stage{Budget: 3500 * time.Millisecond, Cells: []Item{inTurns("a"), inTurns("b"), r.cell("s", 1, 0, time.Second)}}); err != nil {
		t.Fatal(err)
	}
	// Without shuffled turns, a and b would change places at most twice a round.
	if changes := strings.Count(r.String(), "ab") + strings.Count(r.String(), "ba"); r.count("a") != 24 || r.count("s") != 3 ||
		changes < 13 || strings.LastIndex(r.String(), "s") < len(r.order)/2 {
		t.Errorf("order %v", r)
	}
}

func TestWeightsShareTheBudget(t *testing.T) {
	r := new(rehearsal)
	heavy := r.cell("h", 1, 0, time.Second)
	heavy.Weight = 3
	if err := r.do(t.Context(), nil, Stage{Budget: 8 * time.Second, Cells: []Item{heavy, r.cell("l", 1, 0, time.Second)}}); err != nil || r.count("h") != 6 || r.count("l") != 2 {
		t.Errorf("order %v, error %v", r, err)
	}
}

func TestAnInterruptedBusyRunKeepsASample(t *testing.T) {
	r := new(rehearsal)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cell := r.noisy(4, time.Millisecond, func(i int) bool {
		if i == 3 {
			cancel()
		}
		return false
	})
	if err := r.do(ctx, nil, Stage{Cells: []Item{cell}}); !errors.Is(err, ErrInterrupted) || len(r.saved) != 1 || r.saved[0][results.NsPerOp] != 97 {
		t.Errorf("saved %v, error %v", r.saved, err)
	}
}

// scattered is a cell of up to 20 samples, whose times lie up to the given share around 100.
func (r *rehearsal) scattered(name string, share float64) Item {
	return Item{Name: name, Least: 1, Most: 20, Precision: 0.02, Sample: func(context.Context) (Turn, error) {
		r.now += time.Second
		r.order = append(r.order, name)
		return complete(time.Second, 1, 100+100*share*float64(r.count(name)%3-1)), nil
	}}
}

func TestAPreciseCellLeavesItsTimeToTheOthers(t *testing.T) {
	r := new(rehearsal)
	err := r.do(t.Context(), nil, Stage{Budget: 24 * time.Second, Cells: []Item{r.scattered("a", 0.01), r.scattered("b", 0.1)}})
	if err != nil || r.count("a") != 6 || r.count("b") != 18 {
		t.Errorf("order %v, error %v", r, err)
	}
}

func TestEveryCellGetsAnIntervalBeforeAnyGetsMore(t *testing.T) {
	r := new(rehearsal)
	cells := []Item{r.cell("a", 1, 0, time.Second), r.cell("b", 1, 0, 3*time.Second)}
	if err := r.do(t.Context(), nil, Stage{Budget: 26 * time.Second, Cells: cells}); err != nil || r.count("b") != 6 || !strings.HasSuffix(r.String(), "aa") {
		t.Errorf("order %v, error %v", r, err)
	}
}

// waiting is a cell that skips its turns while there is patience, until the host turns quiet.
func (r *rehearsal) waiting(least int, quietFrom time.Duration) Item {
	return Item{Name: "w", Least: least, Most: 6, Sample: func(context.Context) (Turn, error) {
		isQuiet := r.now >= quietFrom
		if !isQuiet && r.patience > 0 {
			r.now += 10 * time.Millisecond
			return Turn{Left: 1, Waited: true}, nil
		}
		r.now += time.Second
		return complete(time.Second, map[bool]float64{true: 1}[isQuiet], 0), nil
	}}
}

func TestAStageWaitsForAQuietCoreAsLongAsItCanAfford(t *testing.T) {
	for name, c := range map[string]struct {
		budget, quietFrom, most time.Duration
		least                   int
		quiet                   float64
	}{
		"a busy spell":                   {time.Minute, 50 * time.Second, time.Minute, 1, 1},
		"never quiet":                    {time.Minute, time.Hour, 80 * time.Second, 1, 0},
		"a busy spell, without a budget": {0, 15 * time.Second, 22 * time.Second, 6, 1},
		"never quiet, without a budget":  {0, time.Hour, 37 * time.Second, 6, 0},
	} {
		r := new(rehearsal)
		err := r.do(t.Context(), nil, Stage{Budget: c.budget, Cells: []Item{r.waiting(c.least, c.quietFrom)}})
		other := slices.ContainsFunc(r.saved, func(v results.Values) bool { return v[results.QuietSlices] != c.quiet })
		if err != nil || len(r.saved) != 6 || other || r.now > c.most {
			t.Errorf("%s: %v after %v, error %v", name, r.saved, r.now, err)
		}
	}
}

func TestScarceQuietMomentsGoToTheHeaviestCells(t *testing.T) {
	r := new(rehearsal)
	quietSamples := map[string]int{}
	cell := func(name string, weight int) Item {
		return Item{Name: name, Least: 1, Most: 6, Weight: weight, Sample: func(context.Context) (Turn, error) {
			isQuiet := r.now%(30*time.Second) >= 29*time.Second
			if !isQuiet && r.patience > 0 {
				r.now += 10 * time.Millisecond
				return Turn{Left: 1, Waited: true}, nil
			}
			r.now += time.Second
			if isQuiet {
				quietSamples[name]++
				return complete(time.Second, 1, 0), nil
			}
			return complete(time.Second, 0, 0), nil
		}}
	}
	cells := []Item{cell("a", 1), cell("b", 1), cell("c", 1), cell("d", 1), cell("heavy", 2)}
	err := r.do(t.Context(), nil, Stage{Budget: 125 * time.Second, Cells: cells})
	if err != nil || quietSamples["heavy"] < 3 || len(r.saved) < 4+3 {
		t.Errorf("quiet samples %v, %d lines, error %v", quietSamples, len(r.saved), err)
	}
}

// However many cells there are, and whatever they say that a sample costs.
func TestWaitingWithoutABudgetIsBounded(t *testing.T) {
	r := new(rehearsal)
	cells := slices.Repeat([]Item{r.waiting(6, 24*time.Hour)}, 54)
	err := r.do(t.Context(), nil, Stage{Cells: cells})
	if work := 54 * 6 * time.Second; err != nil || r.now > work+longestWait+maxRetryTime+time.Second {
		t.Errorf("%v of work took %v, error %v", work, r.now, err)
	}
}

func TestAPairingWithFewQuietSamplesKeepsBusyOnesForItsRatios(t *testing.T) {
	for paired, want := range map[bool]int{false: 2, true: 2 + results.MinSamples} {
		r := new(rehearsal)
		cell := r.noisy(1, time.Second, func(i int) bool { return i <= 2 })
		cell.Most, cell.Paired = 16, paired
		if err := r.do(t.Context(), nil, Stage{Budget: 10 * time.Second, Cells: []Item{cell}}); err != nil || len(r.saved) != want {
			t.Errorf("paired %t: %d lines, want %d; error %v", paired, len(r.saved), want, err)
		}
	}
}

func TestNoSampleCountsTwiceAsItRan(t *testing.T) {
	for pattern := range 1 << 8 {
		r := new(rehearsal)
		cell := r.noisy(4, time.Millisecond, func(i int) bool { return pattern>>(i-1)&1 == 1 })
		sample := cell.Sample
		// Sample number i ran for 1 ns and every other for 0, so the lines that include it show that.
		for i := 1; i <= 8; i++ {
			*r = rehearsal{}
			cell.Sample = func(ctx context.Context) (Turn, error) {
				turn, err := sample(ctx)
				turn.Lines[0].Values[results.AsRan] = map[bool]float64{true: 1}[len(r.order) == i]
				return turn, err
			}
			if err := r.do(t.Context(), nil, Stage{Cells: []Item{cell}}); err != nil {
				t.Fatal(err)
			}
			including := slices.DeleteFunc(r.saved, func(v results.Values) bool { return v[results.AsRan] == 0 })
			if i <= len(r.order) && len(including) != 1 {
				t.Fatalf("pattern %08b: sample %d is in %d lines", pattern, i, len(including))
			}
		}
	}
}
