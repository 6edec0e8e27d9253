package quiet

import (
	"math"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"example.com/dcled/results"
)

// A script is a machine whose state the test sets.
type script struct {
	now time.Duration
	Reading
}

var calm, crowded = Reading{Ratio: 1.5, Cycle: 0.25}, Reading{Ratio: 2.4, Cycle: 0.25}

func (s *script) gauge() *Gauge {
	return Scripted(func() time.Duration { return s.now }, time.Nanosecond, func() Reading { return s.Reading })
}

// slice adds one call that takes so many nanoseconds in a state.
func (s *script) slice(g *Gauge, t *Tally, state Reading, ns int) {
	s.Reading = state
	slice, _ := g.Time(func() error { s.now += time.Duration(ns); return nil })
	t.Add(slice, 1, slice.Elapsed)
}

func TestTheProbeDecidesAndNotTheTime(t *testing.T) {
	s, tally := &script{Reading: calm}, new(Tally)
	g := s.gauge()
	for _, ns := range []int{1000, 1100, 5000} {
		s.slice(g, tally, calm, ns)
	}
	for _, ns := range []int{900, 2000, 2000, 2000, 2000} {
		s.slice(g, tally, crowded, ns)
	}
	got := tally.Close(g)
	want := results.Values{
		results.NsPerOp: 1100, results.AsRan: 2000, results.QuietPercent: 44, results.QuietSlices: 3, results.ClockMHz: 4000,
	}
	values := got.Line(results.Key{}).Values
	for unit, x := range want {
		if values[unit] != x || got.Parts[0] != 1100 {
			t.Errorf("%v %s, want %v; parts %v", values[unit], unit, x, got.Parts)
		}
	}
	if math.Abs(values[results.ProbeRatio]/calm.Ratio-1) > 0.015 {
		t.Errorf("the level is %v", values[results.ProbeRatio])
	}
}

func TestTimesAreConvertedToOneClockSpeed(t *testing.T) {
	s, tally := &script{Reading: calm}, new(Tally)
	g := s.gauge()
	g.learn()
	s.slice(g, tally, Reading{Ratio: calm.Ratio, Cycle: 0.3125}, 1250)
	if got := tally.Close(g); got.Ns != 1000 || got.Ran != 1250 {
		t.Errorf("got %+v", got)
	}
}

func TestABusySampleIsMarkedAndLeavesNothingToTheNext(t *testing.T) {
	s, tally := &script{Reading: calm}, new(Tally)
	g := s.gauge()
	g.learn()
	s.slice(g, tally, crowded, 3000)
	s.slice(g, tally, Reading{Ratio: 1.8, Cycle: 0.25}, 2000)
	if got := tally.Close(g); got.Slices != 0 || got.Ns != 2000 || got.Ran != 2500 || math.Abs(got.Noise-1.8) > 1e-9 {
		t.Errorf("got %+v", got)
	}
	s.slice(g, tally, calm, 1000)
	if got := tally.Close(g); got.Slices != 1 || got.Ns != 1000 || got.Ran != 1000 || got.Share != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestALostCoreOrFreshPagesDisturbASlice(t *testing.T) {
	for want, used := range map[string]usage{
		"quiet": {cpu: time.Millisecond, faults: 10}, "preempted": {cpu: 900 * time.Microsecond}, "paging": {cpu: time.Millisecond, faults: 100},
	} {
		s, total := &script{Reading: calm}, usage{}
		g := s.gauge()
		g.learn()
		g.pinned, g.usage = true, func() usage { return total }
		slice, _ := g.Time(func() error { s.now, total = s.now+time.Millisecond, used; return nil })
		if g.Quiet(slice) != (want == "quiet") {
			t.Errorf("%s: got %+v", want, slice)
		}
	}
}

func TestALongSliceWithoutPiecesIsNotQuiet(t *testing.T) {
	s := &script{Reading: calm}
	g := s.gauge()
	if slice, _ := g.Time(func() error { s.now += time.Second; return nil }); g.Quiet(slice) {
		t.Errorf("nothing is known of the middle of %+v", slice)
	}
}

func TestAllRunsChargeOnePriceForACollection(t *testing.T) {
	useEmptyCache(t)
	const quiet, busy = results.MinSamples, 0
	for i, c := range []struct {
		sample Sample
		want   float64
	}{
		{Sample{Ns: 2000, Slices: busy}, 2000}, // which is not remembered
		{Sample{Ns: 1000, Slices: quiet}, 1000},
		{Sample{Ns: 4000, Slices: quiet}, 1000},
		{Sample{Ns: 2000, Slices: busy}, 1000},
		{Sample{Ns: 500, Slices: quiet}, 1000},
		{Sample{Ns: 300, Slices: quiet}, 300},
		{Sample{Ns: 400, Slices: quiet}, 300},
	} {
		g := (&script{Reading: calm}).gauge()
		g.Recall("a")
		g.learn()
		if got := g.CollectionPrice(c.sample); got != c.want {
			t.Errorf("run %d charges %v, want %v", i+1, got, c.want)
		}
		g.Remember()
	}
}

func useEmptyCache(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, dir)
	}
}

func TestTheLevelFollowsTheQuietestSpell(t *testing.T) {
	s := &script{Reading: crowded}
	g := s.gauge()
	early, _ := g.Time(func() error { return nil })
	s.Reading = Reading{Ratio: 1.1, Cycle: 0.25} // a few freak readings
	g.look(0)
	for s.Reading = calm; g.level.total < 2200; {
		g.read()
	}
	if late, _ := g.Time(func() error { return nil }); g.Quiet(early) || !g.Quiet(late) {
		t.Errorf("the level is %v", g.level.found)
	}
	for s.Reading = crowded; g.level.total < 100_000; {
		g.read()
	}
	if g.Quiet(early) {
		t.Errorf("a long busy spell raised the level to %v", g.level.found)
	}
}

func TestARunThatWasBusyThroughoutIsKnown(t *testing.T) {
	useEmptyCache(t)
	run := func(processor string, state Reading) (g *Gauge, quiet bool, warning string) {
		g = (&script{Reading: state}).gauge()
		g.Recall(processor)
		slice, _ := g.Time(func() error { return nil })
		return g, g.Quiet(slice), g.Remember()
	}
	if _, quiet, warning := run("a", calm); !quiet || warning != "" {
		t.Errorf("the first run: %t, %q", quiet, warning)
	}
	for range 2 { // a busy run must not spoil the memory
		if _, quiet, warning := run("a", crowded); quiet || !strings.Contains(warning, "busy throughout") {
			t.Errorf("a busy run: %t, %q", quiet, warning)
		}
	}
	if _, quiet, _ := run("another", crowded); !quiet {
		t.Error("another processor was held to the first one's level")
	}
	if _, quiet, _ := run("third", Reading{Ratio: 4, Cycle: 0.25}); quiet && runtime.GOARCH == "amd64" {
		t.Error("no x86-64 core is that slow when it is alone")
	}
	for _, c := range [][2]float64{{0.28, 0.25}, {0.5, 0.5}} {
		if g, _, _ := run("a", Reading{Ratio: calm.Ratio, Cycle: c[0]}); g.cycle != c[1] {
			t.Errorf("at %v ns a cycle, times are converted to %v, want %v", c[0], g.cycle, c[1])
		}
	}
	g, _, _ := run("a", calm)
	for _, damaged := range []string{"", "\x00junk", "ratio=NaN cycle-ns=NaN\n", "ratio=-1 cycle-ns=+Inf\n"} {
		if err := os.WriteFile(g.memory, []byte(damaged), 0o666); err != nil {
			t.Fatal(err)
		}
		if g, quiet, _ := run("a", calm); !quiet || g.cycle != calm.Cycle {
			t.Errorf("after %q: %t, %v", damaged, quiet, g.cycle)
		}
	}
}

func TestPinningEndsWithTheTurn(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	g := New()
	unpin, _ := g.Pin(0)
	if during := allowedCores(); g.pinned && len(during) != 1 {
		t.Errorf("pinned to %v", during)
	}
	if _, err := g.Time(func() error { return nil }); err != nil {
		t.Error(err)
	}
	unpin()
	g.Survey()
	if after := allowedCores(); len(after) != len(g.cores) {
		t.Errorf("%v are left of %v", after, g.cores)
	}
}
