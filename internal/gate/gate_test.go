package gate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/gate/worker"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report/compare"
	"example.com/dcled/results"
)

// fake is a worker on a made-up clock.
type fake func(worker.Request) worker.Reply

func (f fake) ask(req worker.Request) (worker.Reply, error) { return f(req), nil }
func (fake) close() error                                   { return nil }

// A world has a clock that moves only when a simulated worker works.
type world struct {
	random *rand.Rand
	noise  float64
	now    time.Duration
}

func newWorld(seed uint64, noise float64) *world {
	return &world{random: rand.New(rand.NewPCG(seed, 0)), noise: noise}
}

func (w *world) gauge() *quiet.Gauge {
	return quiet.Scripted(func() time.Duration { return w.now }, time.Nanosecond, func() quiet.Reading { return quiet.Reading{Ratio: 2, Cycle: 0.3} })
}

// build returns one in which the cell with n = 1 has the given slowdown and further
// allocations. Each process has its own luck, and noise only adds to a slice.
func (w *world) build(slowdown, allocs float64) Build {
	return Build{Offer: worker.NewOffer(catalog.Catalog{Schemes: []catalog.Scheme{{Name: "dcled"}}}), start: func(context.Context, int) (process, error) {
		luck := w.random.NormFloat64()
		return fake(func(req worker.Request) (rep worker.Reply) {
			w.now += 5 * time.Millisecond
			own, more := 1.0, 0.0
			if req.Cell.N == 1 {
				own, more = slowdown, allocs
			}
			for range max(req.Slices, 1) {
				rep.NsPerOp = 1e5 * own * math.Exp(w.noise*(luck+3*w.random.ExpFloat64()))
				rep.Slices = append(rep.Slices, worker.Slice{Ns: rep.NsPerOp, Ratio: 2, Cycle: 0.3})
			}
			if req.Iterations == 0 && !req.Light {
				rep.Exact = results.Values{results.AllocsPerOp: 2 + more}
			}
			return rep
		}), nil
	}}
}

func (w *world) gate(before, after Build) Gate {
	g := Gate{Base: before, New: after, Budget: time.Minute, Gauge: w.gauge(), Progress: io.Discard, random: w.random}
	for n := range 10 {
		g.Cells = append(g.Cells, Cell{results.Key{Op: results.Eval, Scheme: "dcled", Backend: "u128", N: n + 1}, DefaultThreshold})
	}
	return g
}

func always(rep worker.Reply) Build {
	return Build{Offer: new(worker.Offer), start: func(context.Context, int) (process, error) {
		return fake(func(worker.Request) worker.Reply { return rep }), nil
	}}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		name                    string
		noise, slowdown, allocs float64
		first                   compare.Outcome
		err, shows              string
	}{
		{"identical", 0.02, 1, 0, compare.Same, "", "no regression"},
		{"5% slower", 0.02, 1.05, 0, compare.Regression, "regression in 1 of", "REGRESSION"},
		{"2% slower", 0.005, 1.02, 0, compare.Same, "", "no regression"},
		{"faster", 0.01, 0.5, 0, compare.Improvement, "", "improved"},
		{"one more allocation", 0.01, 1, 1, compare.Same, "regression in 1 of", "allocs/op"},
		{"hopelessly noisy", 2, 1, 0, Inconclusive, "inconclusive", "inconclusive"},
	} {
		for seed := range uint64(5) {
			w := newWorld(seed, c.noise)
			report := must(w.gate(w.build(1, 0), w.build(c.slowdown, c.allocs)).Run(t.Context()))
			err := report.Err()
			if report.Rows[0].Outcome != c.first || (err == nil) != (c.err == "") || err != nil && !strings.HasPrefix(err.Error(), c.err) {
				t.Errorf("%s, seed %d: %v\n%s", c.name, seed, err, report.Text(table.Pipe))
			}
			if text := report.Text(60); !table.Screen(60).Fits(strings.Split(text, "\n")) {
				t.Errorf("%s: wider than 60 columns:\n%s", c.name, text)
			}
			if !strings.Contains(report.Text(table.Pipe), c.shows) || !strings.Contains(report.Markdown(), c.shows) {
				t.Errorf("%s: %q is missing from\n%s", c.name, c.shows, report.Text(table.Pipe))
			}
			if report.Elapsed > time.Minute {
				t.Errorf("%s took %v", c.name, report.Elapsed)
			}
		}
	}
}

// stackSensitive returns a build whose calls take 5% longer at all places on the stack but one in
// eight. The frame says where they lie without a shift.
func (w *world) stackSensitive(frame uint, turn time.Duration) Build {
	return Build{Offer: new(worker.Offer), start: func(context.Context, int) (process, error) {
		return fake(func(req worker.Request) worker.Reply {
			w.now += turn
			place := frame + req.Shift
			ns := 1.05e5
			if place%8 == 0 {
				ns = 1e5
			}
			return worker.Reply{NsPerOp: ns, Slices: slices.Repeat([]worker.Slice{{Ns: ns, Ratio: 2, Cycle: 0.3}}, req.Slices)}
		}), nil
	}}
}

func TestThePlaceOnTheStackIsNoChange(t *testing.T) {
	const short, long = time.Millisecond, 10 * time.Millisecond
	w := newWorld(1, 0)
	for name, sides := range map[string][2]Build{
		"a caller's frame grows":  {w.stackSensitive(0, short), w.stackSensitive(1, short)},
		"the same with few turns": {w.stackSensitive(0, long), w.stackSensitive(1, long)},
	} {
		row := must(w.gate(sides[base], sides[changed]).Run(t.Context())).Rows[0]
		if math.Abs(row.Ratio.Center-1) > 1e-9 {
			t.Errorf("%s: got the ratio %v, want 1", name, row.Ratio.Center)
		}
	}
}

// The same rounds, made slower by just more or just less than it says, must be judged so.
func TestWhatARunCouldSee(t *testing.T) {
	w := newWorld(1, 0.02)
	row := must(w.gate(w.build(1, 0), w.build(1, 0)).Run(t.Context())).Rows[0]
	for margin, flagged := range map[float64]bool{1.001: true, 0.999: false} {
		slower := Row{Cell: row.Cell, rounds: slices.Clone(row.rounds)}
		for i := range slower.rounds {
			slower.rounds[i].times[changed] *= margin * row.Detectable / row.Ratio.Center
		}
		if slower.judge(10); (slower.Outcome == compare.Regression) != flagged {
			t.Errorf("%v times what it could see, %v, is %s", margin, row.Detectable, slower.Outcome)
		}
	}
}

// Busy rounds are slower and scatter more. Their low weights must not cost the interval its promise.
func TestIntervalsCoverTheTruth(t *testing.T) {
	const trials, truth = 4000, 1.04
	random, tooHigh, tooLow, width := rand.New(rand.NewPCG(1, 0)), 0, 0, 0.0
	for range trials {
		rounds := make([]round, 30)
		for i := range rounds {
			noise := []float64{0.005, 0.1}[random.IntN(2)]
			rounds[i].times = [2]float64{math.Exp(noise * random.ExpFloat64()), truth * math.Exp(noise*random.ExpFloat64())}
		}
		got := estimate(rounds)
		if width += min(got.reach(), 1) / trials; got.Lo > truth {
			tooHigh++
		} else if got.Hi < truth {
			tooLow++
		}
	}
	if most := int(1.5 * trials * perLook()); tooHigh > most || tooLow > most || tooHigh+tooLow == 0 || width > 0.012 {
		t.Errorf("%d too high and %d too low, with at most %d allowed; the mean reach is %.4f", tooHigh, tooLow, most, width)
	}
}

func TestARoundTakesFastQuietSlicesAtOneClockSpeed(t *testing.T) {
	g := newWorld(1, 0).gauge()
	unpin, _ := g.Pin(0)
	unpin()
	var timed [2][]worker.Slice
	for i := range 12 {
		timed[base] = append(timed[base], worker.Slice{Ns: 100 + float64(i), Ratio: 2, Cycle: 0.3})
		timed[changed] = append(timed[changed], worker.Slice{Ns: 2 * (100 + float64(i)), Ratio: 2, Cycle: 0.6})
	}
	timed[base][0].Ratio = 4
	var r round
	if r.summarize(g, timed); math.Abs(r.times[base]-102)+math.Abs(r.times[changed]-101) > 1e-9 || r.quiet != [2]int{11, 12} {
		t.Errorf("got %+v", r)
	}
}

// With math/big, counts vary with the key, and three rounds may fall apart by chance.
func TestCountsThatSeemToDifferAreTakenAgain(t *testing.T) {
	w, rounds := newWorld(1, 0), 0
	lucky := w.build(1, 0)
	lucky.start = func(ctx context.Context, round int) (process, error) {
		rounds++
		return w.build(1, float64(max(0, exactRounds+1-rounds))).start(ctx, round)
	}
	if err := must(w.gate(w.build(1, 0), lucky).Run(t.Context())).Err(); err != nil {
		t.Error(err)
	}
}

func TestNothingMeasuredIsNoPass(t *testing.T) {
	w := newWorld(1, 0)
	steady, lacking := w.build(1, 0), always(worker.Reply{Unknown: "unknown scheme; the known ones are"})
	noBudget := w.gate(steady, steady)
	noBudget.Budget = -1
	for outcome, g := range map[compare.Outcome]Gate{
		Inconclusive: noBudget, OnlyNew: w.gate(lacking, steady), OnlyBase: w.gate(steady, lacking), Neither: w.gate(lacking, lacking),
	} {
		report := must(g.Run(t.Context()))
		if report.Err() == nil || finding.Is(report.Err()) != (outcome == OnlyBase) || errors.Is(report.Err(), finding.ErrNoisy) != (outcome == Inconclusive) || strings.Count(report.Text(table.Pipe), " "+string(outcome)) != 10 {
			t.Errorf("want 10 cells %s:\n%s", outcome, report.Text(table.Pipe))
		}
	}
	if _, err := w.gate(steady, always(worker.Reply{Error: "41", Wrong: true})).Run(t.Context()); !finding.Is(err) {
		t.Errorf("a wrong result gave %v", err)
	}
}

func TestABuildIsNotAskedForAShapeThatItLacks(t *testing.T) {
	w := newWorld(1, 0)
	g := w.gate(w.build(1, 0), w.build(1, 0))
	g.New.Offer.Shapes = []string{"lags"}
	g.Cells[0].Asked.Extra = "/shape=lags"
	if text := must(g.Run(t.Context())).Text(table.Pipe); !strings.Contains(text, "no shape lags") {
		t.Error(text)
	}
}

func TestAnotherProtocolIsRefused(t *testing.T) {
	for theirs, want := range map[int]string{
		worker.Protocol:     "<nil>",
		worker.Protocol - 1: fmt.Sprintf("v1 speaks protocol %d of the gate, and this dcled speaks %d; choose a later", worker.Protocol-1, worker.Protocol),
		worker.Protocol + 1: fmt.Sprintf("v1 speaks protocol %d of the gate, and this dcled speaks %d; run the gate with", worker.Protocol+1, worker.Protocol),
	} {
		err := Build{Name: "v1", Offer: &worker.Offer{Protocol: theirs}}.checkProtocol()
		if !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// Going second, or twice in a row, is worth over 10% to a large program.
func TestNeitherSideGetsTheBetterTurns(t *testing.T) {
	w := newWorld(1, 0)
	var turns []int
	side := func(number int) Build {
		b := w.build(1, 0)
		start := b.start
		b.start = func(ctx context.Context, round int) (process, error) {
			p, err := start(ctx, round)
			return fake(func(req worker.Request) worker.Reply {
				turns = append(turns, number)
				return must(p.ask(req))
			}), err
		}
		return b
	}
	g := w.gate(side(base), side(changed))
	rows := []*Row{{Cell: g.Cells[0]}}
	var firsts [2]int
	for round := range looks[0] {
		turns = nil
		if err := g.round(t.Context(), round, rows); err != nil {
			t.Fatal(err)
		}
		firsts[turns[0]]++
		if len(slices.Compact(slices.Clone(turns))) != len(turns) {
			t.Fatalf("round %d gave a side two turns in a row: %v", round, turns)
		}
	}
	if firsts[base] != firsts[changed] {
		t.Errorf("the sides went first %v times", firsts)
	}
}

func TestCellsWithTheSameCode(t *testing.T) {
	for name, c := range map[string]struct {
		noise, slowdown, allocs float64
		first                   compare.Outcome
		passes                  bool
	}{
		"hopelessly noisy":    {2, 1, 0, SameCode, true},
		"a hidden slowdown":   {0.02, 1.1, 0, compare.Regression, false},
		"a hidden allocation": {0.02, 1, 1, SameCode, false},
	} {
		w := newWorld(1, c.noise)
		g := w.gate(w.build(1, 0), w.build(c.slowdown, c.allocs))
		report := g.newReport()
		for _, row := range report.Rows {
			row.sameCode = true
		}
		must(0, g.measure(t.Context(), report))
		brief := slices.DeleteFunc(slices.Clone(report.Rows), func(r *Row) bool { return len(r.rounds) != briefRounds })
		if report.Rows[0].Outcome != c.first || (report.Err() == nil) != c.passes || len(brief) < 4 {
			t.Errorf("%s: %v\n%s", name, report.Err(), report.Text(table.Pipe))
		}
	}
}

func TestTheSameCodeIsNoExcuseWhenTheBudgetEnds(t *testing.T) {
	w := newWorld(1, 0.02)
	g := w.gate(w.build(1, 0), w.build(3, 0))
	g.Budget = 700 * time.Millisecond
	report := g.newReport()
	for _, row := range report.Rows {
		row.sameCode = true
	}
	must(0, g.measure(t.Context(), report))
	if !errors.Is(report.Err(), finding.ErrNoisy) || report.Rows[0].Outcome != Inconclusive || report.Rows[1].Outcome != SameCode {
		t.Errorf("%v\n%s", report.Err(), report.Text(table.Pipe))
	}
}

func TestIdenticalProgramsAreNotTimed(t *testing.T) {
	same := Build{sum: "a"} // which cannot even start
	report := must(newWorld(1, 0).gate(same, same).Run(t.Context()))
	if report.Err() != nil || len(report.with(SameCode)) != 10 {
		t.Errorf("got\n%s", report.Text(table.Pipe))
	}
}
