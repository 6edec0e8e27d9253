package quiet

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"
)

// These are models of machines that the tests do not run on.

// ticking returns a gauge on a clock that counts in ticks of so many nanoseconds. Its core has the given
// speed, and does as many operations at once as units says.
func ticking(tick, ghz float64, units *float64) *Gauge {
	random := rand.New(rand.NewPCG(1, 2))
	scale := probeScale(time.Duration(tick))
	return Scripted(func() time.Duration { return 0 }, time.Duration(tick), func() Reading {
		const reading = 15 // the time that it takes to read the clock
		narrow := float64(scale*narrowSteps)/ghz + reading
		wide := float64(scale*wideSteps)*8 / *units / ghz + reading
		at := random.Float64() * 1e6
		timed := func(length float64) time.Duration {
			start := time.Duration(math.Floor(at/tick) * tick)
			at += length
			return time.Duration(math.Floor(at/tick)*tick) - start
		}
		first, middle, last := timed(narrow), timed(wide), timed(narrow)
		return readingOf(min(first, last), middle, scale)
	})
}

func quietShare(g *Gauge) (share float64) {
	const slices = 500
	for range slices {
		if s, _ := g.Time(func() error { return nil }); g.Quiet(s) {
			share += 1.0 / slices
		}
	}
	return share
}

func TestACoarseClockStillTellsQuietFromBusy(t *testing.T) {
	const apple, windows = 125.0 / 3, 100
	for _, m := range []struct{ tick, ghz, units float64 }{
		{apple, 3.2, 6}, {apple, 3.5, 6}, {apple, 4.05, 8}, {apple, 4.4, 8}, {windows, 5, 5}, {windows, 5.5, 6},
	} {
		for step := range 9 { // where the loops' lengths fall among the ticks is not known
			units := m.units / (1 + 0.005*float64(step))
			g := ticking(m.tick, m.ghz, &units)
			idle := quietShare(g)
			units /= 1.08 // the least that a neighbour does
			if busy := quietShare(g); idle < 0.95 || busy > 0.02 {
				t.Errorf("%+v, step %d: %.2f of the slices are quiet when idle, and %.2f when busy", m, step, idle, busy)
			}
		}
	}
}

// The second core is an efficiency core: slower, but with more integer units.
func TestOnlyTheFastCoresOfAHybridProcessorAreUsed(t *testing.T) {
	g := New()
	if len(g.cores) < 2 {
		t.Skip("it needs two cores that a thread can be pinned to")
	}
	for slow := range 2 {
		g = New()
		g.cores = g.cores[:2]
		isOnSlow := func() bool { return allowedCores()[0] == g.cores[slow] }
		g.usage = func() usage { return usage{} }
		g.probe = func() Reading {
			if isOnSlow() {
				return Reading{Ratio: 1.05, Cycle: 1 / 4.6}
			}
			return Reading{Ratio: 8.0 / 6, Cycle: 1 / 5.5}
		}
		done := make(chan struct{})
		go func() {
			defer close(done)
			runtime.LockOSThread() // so that Go discards the thread, which ends up with only two cores
			for range 20 {
				unpin, found := g.Pin(0)
				if isOnSlow() || !found {
					t.Errorf("a search ended on the slow core, or found no quiet one (%t)", found)
				}
				unpin()
				unpin = g.PinBlindly()
				if isOnSlow() {
					t.Error("a turn was taken on the slow core")
				}
				unpin()
			}
		}()
		<-done
		if mhz := 1000 / g.cycle; math.Abs(mhz-5500) > 1 {
			t.Errorf("times are stated at %v MHz", mhz)
		}
	}
}

// Some sandboxes count a thread's time in ticks of 10 ms.
func TestACoarseThreadClockIsIgnored(t *testing.T) {
	now := time.Second
	g := Scripted(func() time.Duration { return now }, time.Nanosecond, func() Reading {
		now += 9 * time.Microsecond
		return calm
	})
	g.usage = func() usage { return usage{cpu: now.Truncate(10 * time.Millisecond)} }
	for search := range 100 {
		unpin, found := g.Pin(0)
		unpin()
		now += 1234 * time.Microsecond
		if !found {
			t.Fatalf("search %d found no quiet core", search)
		}
	}
}
