package timing

import (
	"errors"
	"math"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A stopwatch is a machine on which only the scheme's calls take time.
type stopwatch struct {
	now         time.Duration
	grain       time.Duration
	slow        bool // the core is shared, which doubles every time
	costs       map[results.Op]time.Duration
	garbage     int // allocations in Eval at server 1
	spoil       int // decryptions until the one that is wrong
	decryptions int
}

func (w *stopwatch) spend(op results.Op) {
	if w.now += w.costs[op]; w.slow {
		w.now += w.costs[op]
	}
}

type paced struct {
	schemes.Scheme
	*stopwatch
}

type pacedClient struct {
	schemes.Client
	*stopwatch
}

func (p paced) KeyGen() (schemes.Client, error) {
	p.spend(results.KeyGen)
	client, err := p.Scheme.KeyGen()
	return pacedClient{client, p.stopwatch}, err
}

func (p paced) Prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	p.spend(results.Prepare)
	return p.Scheme.Prepare(f, labels)
}

func (p paced) Eval(program schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	p.spend(results.EvalOf(batches[0].Server()))
	for range p.garbage * (2 - batches[0].Server()) {
		sink = make([]byte, 4096)
	}
	return p.Scheme.Eval(program, batches...)
}

func (p pacedClient) Encrypt(labels *schemes.Labels, messages []field.Elem) ([]schemes.Shares, error) {
	p.spend(results.Enc)
	return p.Client.Encrypt(labels, messages)
}

func (p pacedClient) Decrypt(program schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	p.spend(results.Dec)
	value, err := p.Client.Decrypt(program, answers)
	p.decryptions++
	if p.spoil--; p.spoil == 0 {
		value[0] ^= 1
	}
	return value, err
}

// newStopwatch gives each operation a cost of its own, as a multiple of a unit.
func newStopwatch(t *testing.T, unit time.Duration) (*stopwatch, *Bench) {
	w := &stopwatch{grain: time.Nanosecond, costs: map[results.Op]time.Duration{
		results.KeyGen: 2 * unit, results.Enc: 3 * unit, results.Prepare: 5 * unit,
		results.EvalOf(1): 7 * unit, results.EvalOf(2): 11 * unit, results.Eval: 18 * unit, results.Dec: 13 * unit,
	}}
	b := newBench(t, "dcled", 3)
	b.scheme, b.lab.collectionNs = paced{b.scheme, w}, 1e-9
	b.lab.gauge = w.gauge()
	return w, b
}

func (w *stopwatch) gauge() *quiet.Gauge {
	return quiet.Scripted(func() time.Duration { return w.now.Truncate(w.grain) }, w.grain, func() quiet.Reading {
		return quiet.Reading{Ratio: map[bool]float64{false: 1.4, true: 2.8}[w.slow], Cycle: 0.25}
	})
}

func near(got float64, want time.Duration) bool { return math.Abs(got/float64(want)-1) < 1e-6 }

// Set-up, warm-up and checks all advance the clock too, so any of them inside the timer shows.
func TestEachLineIsTheTimeOfItsCallsAlone(t *testing.T) {
	for _, unit := range []time.Duration{10 * time.Microsecond, time.Millisecond, time.Second} {
		w, b := newStopwatch(t, unit)
		for _, op := range cell.Operations() {
			if timing, err := b.Time(op, 3); err != nil || !near(float64(timing.Elapsed)/3, w.costs[op]) {
				t.Errorf("Time of %s: %+v, %v", op, timing, err)
			}
			series := b.Series(op, 8*time.Millisecond)
			for range 2 {
				lines, err := sample(series.Turn)
				if err != nil || len(lines) == 0 {
					t.Fatal(err)
				}
				for _, line := range lines {
					want, v := w.costs[line.Key.Op], line.Values
					if !near(v[results.NsPerOp], want) || !near(v[results.AsRan], want) || (v[results.QuietPercent] == 100) != (unit < time.Second) {
						t.Errorf("%v: got %v, want %v", line.Key, v, want)
					}
				}
			}
		}
	}
}

// The first turn of a sample takes the core as it finds it, and so says how the run went.
func TestBusyTurnsCountOnlyAsItRan(t *testing.T) {
	w, b := newStopwatch(t, 10*time.Microsecond)
	series, dec := b.Series(results.Dec, 8*time.Millisecond), w.costs[results.Dec]
	for _, c := range []struct {
		first, rest bool // whether those turns are slow
		ns, ran     time.Duration
		quiet       float64
	}{{false, true, dec, dec, 100}, {true, false, dec, 2 * dec, 0}, {true, true, 2 * dec, 2 * dec, 0}} {
		w.slow = c.first
		lines, err := sample(func() (schedule.Turn, error) {
			defer func() { w.slow = c.rest }()
			return series.Turn()
		})
		if err != nil {
			t.Fatal(err)
		}
		if v := lines[0].Values; !near(v[results.NsPerOp], c.ns) || !near(v[results.AsRan], c.ran) || v[results.QuietPercent] != c.quiet ||
			(v[results.QuietSlices] == 0) != (c.first && c.rest) {
			t.Errorf("%+v: got %v", c, v)
		}
	}
}

func TestEverySampleCountsItsGarbageAndPaysForIt(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(10_000)) // as under a large heap, none comes by itself
	w, b := newStopwatch(t, 10*time.Microsecond)
	b.lab.collectionNs = 1024e3 // a microsecond for 4096 bytes
	series := b.Series(results.Eval, time.Millisecond)
	for _, w.garbage = range []int{2000, 100} {
		lines, err := sample(series.Turn)
		if err != nil {
			t.Fatal(err)
		}
		// The scheme's own allocations are few, but vary under the race detector.
		v, want := lines[0].Values, float64(w.garbage)
		if allocs, gc := v[results.AllocsPerOp], v[results.GCNs]; allocs < want || allocs > want+90 || gc < want*1e3 || gc > (want+10)*1e3 ||
			!near(v[results.NsPerOp]-gc, w.costs[results.Eval]) {
			t.Errorf("with %d allocations: %v", w.garbage, v)
		}
	}
	if percent := debug.SetGCPercent(10_000); percent != 10_000 {
		t.Errorf("the collector was left at %d", percent)
	}
	w, b = newStopwatch(t, time.Second)
	w.garbage, b.lab.collectionNs = 2000, 1024e3
	if lines, err := sample(b.Series(results.Eval, 0).Turn); err != nil || math.Abs(lines[0].Values[results.GCNs]/2e6-1) > 0.05 {
		t.Errorf("a long call: %v, %v", lines, err)
	}
}

func TestACoarseClockGetsLongerSlices(t *testing.T) {
	w, b := newStopwatch(t, time.Microsecond)
	w.grain = 100 * time.Microsecond
	b.lab.gauge = w.gauge()
	lines, err := sample(b.Series(results.Dec, time.Millisecond).Turn)
	if err != nil {
		t.Fatal(err)
	}
	if v := lines[0].Values; math.Abs(v[results.NsPerOp]/13e3-1) > 0.01 || v[results.QuietSlices] != 0 {
		t.Errorf("got %v", v)
	}
}

// Enc is checked by decrypting, so each decryption in its turn belongs to one timed call.
func TestEveryTimedCallOfATurnIsChecked(t *testing.T) {
	for spoil := 0; ; spoil++ {
		w, b := newStopwatch(t, 2*time.Microsecond)
		series := b.Series(results.Enc, 8*time.Millisecond)
		if _, err := series.Turn(); err != nil {
			t.Fatal(err)
		}
		slices, calls := series.slicesPerTurn(), series.slicesPerTurn()*series.iterations()
		w.spoil, w.decryptions = spoil, 0
		if _, err := series.Turn(); errors.Is(err, finding.ErrWrongResult) != (spoil > 0) || spoil == 0 && w.decryptions != calls || slices < 2 {
			t.Fatalf("call %d of %d in %d slices: %d checked, error %v", spoil, calls, slices, w.decryptions, err)
		}
		if spoil == calls {
			return
		}
	}
}

func TestEachSampleHasAFreshKeyAndLayout(t *testing.T) {
	_, b := newStopwatch(t, time.Millisecond)
	series := b.Series(results.Eval, 0)
	_, err := sample(series.Turn)
	client, program := b.client, b.timed.programs[0]
	if _, again := sample(series.Turn); err != nil || again != nil || b.client == client || b.timed.programs[0] == program {
		t.Errorf("errors %v and %v, or nothing was renewed", err, again)
	}
}

// evalCounter counts the calls of Eval for each program.
type evalCounter struct {
	schemes.Scheme
	calls map[schemes.Program]int
}

func (c evalCounter) Eval(program schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	c.calls[program]++
	return c.Scheme.Eval(program, batches...)
}

// A term-by-term Eval can take a quarter of an hour.
func TestSamplesOfEncAndDecDoNotRepeatASlowEval(t *testing.T) {
	_, b := newStopwatch(t, time.Second)
	counter := evalCounter{b.scheme, map[schemes.Program]int{}}
	b.scheme, b.entry.PublicKey = counter, true
	enc, eval, dec := b.Series(results.Enc, time.Millisecond), b.Series(results.Eval, time.Millisecond), b.Series(results.Dec, time.Millisecond)
	for _, series := range []*Series{enc, eval, dec, enc, dec, enc, dec} {
		if _, err := sample(series.Turn); err != nil {
			t.Fatal(err)
		}
	}
	if calls := counter.calls[b.timed.programs[0]]; calls != b.Info().Servers {
		t.Errorf("%d calls of Eval, want one per server", calls)
	}
}

func TestAPausedCallIsTimedAgain(t *testing.T) {
	w, b := newStopwatch(t, time.Millisecond)
	var date time.Time
	b.lab.gauge.Pauses = clock.NewPauses(func() time.Duration { return 0 }, func() time.Time { return date })
	calls := 0
	_, parts, check, err := timeSlice(func(_ int, m meter) (func() error, error) {
		return func() error { return nil }, m(func() error {
			calls++
			w.now += time.Second
			if calls == 1 {
				w.now += time.Minute
				date = date.Add(time.Minute)
			}
			return nil
		})
	}, 1, b.lab.gauge.Time)
	if err != nil || check == nil || !slices.Equal(parts, []time.Duration{time.Second}) {
		t.Errorf("got %v, error %v", parts, err)
	}
}

func TestAPatientRunTimesNothingOnABusyCore(t *testing.T) {
	w, b := newStopwatch(t, time.Millisecond)
	series := b.Series(results.Dec, time.Millisecond)
	if _, err := sample(series.Turn); err != nil {
		t.Fatal(err)
	}
	b.lab.gauge.SetPatience(time.Hour)
	w.slow = true
	for range 20 {
		if turn, err := series.Turn(); err != nil || turn.Left == 0 {
			t.Fatalf("got %+v, error %v", turn, err)
		}
	}
	w.slow = false
	if lines, err := sample(series.Turn); err != nil || !near(lines[0].Values[results.NsPerOp], w.costs[results.Dec]) {
		t.Errorf("got %v, error %v", lines, err)
	}
}

// inputCounter notes the shares that Eval gets.
type inputCounter struct {
	schemes.Scheme
	seen map[string]bool
}

func (c inputCounter) Eval(program schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	encoded, err := batches[0].MarshalBinary()
	if err != nil {
		return nil, err
	}
	c.seen[string(encoded)] = true
	return c.Scheme.Eval(program, batches...)
}

// The shares of the scheme plain are its messages, so a new key alone would not change them.
func TestShortCallsTakeManyInputsInTurn(t *testing.T) {
	for unit, want := range map[time.Duration]int{100 * time.Nanosecond: maxInputSets, 10 * time.Microsecond: 10, time.Millisecond: 1} {
		w, _ := newStopwatch(t, unit)
		b := newBench(t, "plain", 3)
		counter := inputCounter{paced{b.scheme, w}, map[string]bool{}}
		b.scheme, b.lab.gauge, b.lab.collectionNs = counter, w.gauge(), 1e-9
		if _, err := sample(b.Series(results.Eval, time.Millisecond).Turn); err != nil || len(counter.seen) != want {
			t.Errorf("calls of %v: %d sets of inputs, want %d; error %v", 7*unit, len(counter.seen), want, err)
		}
	}
}
