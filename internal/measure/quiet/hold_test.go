package quiet

import (
	"errors"
	"math"
	"runtime"
	"testing"
	"time"
)

// A host runs one held call, on cores whose state a test sets.
type host struct {
	now   time.Duration
	core  int
	state func(core int, now time.Duration) Reading
	taken func(core int) bool // by another process

	left, used time.Duration // the call's work on a calm core, and its thread's clock
	wasLetGo   bool
	sleepUntil time.Duration
}

func (h *host) probe() Reading {
	h.now += 10 * time.Microsecond
	return h.state(h.core, h.now)
}

// nap runs the call, at half its speed while the core is crowded.
func (h *host) nap(length time.Duration) {
	const step = 10 * time.Microsecond
	for range length / step {
		h.now += step
		if h.left <= 0 || h.asleep() || h.taken != nil && h.taken(h.core) && !h.wasLetGo {
			continue
		}
		state := h.state(h.core, h.now)
		work := time.Duration(float64(step) * calm.Cycle / state.Cycle)
		if state.Ratio != calm.Ratio {
			work /= 2
		}
		h.used += step
		h.left -= work
	}
}

func (h *host) progress() (time.Duration, bool) { return h.used, h.left <= 0 }
func (h *host) moveTo(core int)                 { h.core = core - noSuchCore }
func (h *host) asleep() bool                    { return h.now < h.sleepUntil }
func (h *host) letGo()                          { h.wasLetGo = true }
func (h *host) finish() error                   { return nil }

// noSuchCore keeps the gauge from moving the test's own thread.
const noSuchCore = 1000

const work = time.Second

// hold holds a call of a second's work, and returns its time at the calm clock speed.
func (h *host) hold(patience time.Duration) (g *Gauge, s Slice, ns float64) {
	state := h.state
	h.state = func(int, time.Duration) Reading { return calm }
	g = Scripted(func() time.Duration { return h.now }, time.Nanosecond, h.probe)
	g.learn()
	g.cores, g.nap = []int{noSuchCore, noSuchCore + 1}, h.nap
	g.SetPatience(patience)
	h.state, h.now, h.left = state, 0, work
	s, _ = g.hold(h)
	return g, s, g.Steady(s, float64(s.Elapsed))
}

func crowdedIf(condition bool) Reading {
	if condition {
		return crowded
	}
	return calm
}

func TestAHeldCallHasItsQuietTime(t *testing.T) {
	for name, h := range map[string]*host{
		"a calm host": {state: func(int, time.Duration) Reading { return calm }},
		"busy spells": {state: func(_ int, now time.Duration) Reading {
			return crowdedIf(now%(70*time.Millisecond) > 20*time.Millisecond)
		}},
		"one core is always busy":  {state: func(core int, _ time.Duration) Reading { return crowdedIf(core == 0) }},
		"a process on one core":    {state: func(int, time.Duration) Reading { return calm }, taken: func(core int) bool { return core == 0 }},
		"the clock speed is lower": {state: func(int, time.Duration) Reading { return Reading{calm.Ratio, 1.25 * calm.Cycle} }},
	} {
		g, s, ns := h.hold(10 * time.Millisecond)
		if !g.Quiet(s) || !s.Held || math.Abs(ns/float64(work)-1) > 0.01 || h.wasLetGo {
			t.Errorf("%s: %v ns in %+v", name, ns, s)
		}
		if cost := g.Working(); cost > 3*work/2 {
			t.Errorf("%s: waiting counts as a cost of %v", name, cost)
		}
	}
}

func TestTheMixedShareBoundsTheError(t *testing.T) {
	for _, spell := range []time.Duration{700 * time.Microsecond, 2 * time.Millisecond, 10 * time.Millisecond} {
		h := &host{state: func(_ int, now time.Duration) Reading { return crowdedIf(now/spell%2 == 1) }}
		g, s, ns := h.hold(time.Minute)
		if ns < float64(work) || ns*(1-s.Mixed/2) > float64(work) || g.Quiet(s) && spell < time.Millisecond {
			t.Errorf("spells of %v: %v ns in %+v", spell, ns, s)
		}
	}
}

func TestHoldingEndsOnAHostThatIsNeverFree(t *testing.T) {
	const patience = 3 * time.Second
	for name, h := range map[string]*host{
		"busy":    {state: func(int, time.Duration) Reading { return crowded }},
		"starved": {state: func(int, time.Duration) Reading { return calm }, taken: func(int) bool { return true }},
	} {
		g, s, _ := h.hold(patience)
		if h.now < patience || h.now > patience+3*work || g.starved != (name == "starved") || name == "busy" && (g.Quiet(s) || s.Mixed != 1) {
			t.Errorf("%s: ended after %v with %+v", name, h.now, s)
		}
	}
}

func TestACallThatSleepsIsNotHeld(t *testing.T) {
	for sleep, want := range map[time.Duration]bool{work / 20: true, work / 5: false} {
		h := &host{state: func(int, time.Duration) Reading { return calm }, sleepUntil: sleep}
		if _, s, _ := h.hold(time.Minute); s.Held != want || h.wasLetGo {
			t.Errorf("asleep for %v: %+v", sleep, s)
		}
	}
}

// calmOnRealCores returns a gauge with real threads, whose probe always finds them quiet.
func calmOnRealCores(t *testing.T) *Gauge {
	g := New()
	if len(g.cores) == 0 {
		t.Skip("this system does not hold threads")
	}
	before := runtime.GOMAXPROCS(2)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
	g.grain = time.Nanosecond
	g.probe = func() Reading { return calm }
	g.usage = func() usage { return usage{} }
	return g
}

func TestOnlyLongCallsAreHeld(t *testing.T) {
	g := calmOnRealCores(t)
	for expected, want := range map[time.Duration]bool{holdFrom - 1: false, holdFrom: true} {
		held := false
		g.start = func(int, []int, func() error) heldCall {
			held = true
			return nil
		}
		unpin, _ := g.Pin(expected)
		_, err := g.Time(func() error { return nil })
		unpin()
		if held != want || err != nil {
			t.Errorf("a call of %v: held %t, error %v", expected, held, err)
		}
	}
}

func TestWorkOnAnotherGoroutineIsTimedToo(t *testing.T) {
	const length = 50 * time.Millisecond
	g := calmOnRealCores(t)
	unpin, _ := g.Pin(length)
	defer unpin()
	s, err := g.Time(func() error {
		<-time.After(length)
		return nil
	})
	if s.Elapsed < length || err != nil {
		t.Errorf("got %+v, error %v", s, err)
	}
}

var garbage []byte

func TestARealThreadIsHeldAndPassesItsErrorOn(t *testing.T) {
	g := New()
	if len(g.cores) == 0 {
		t.Skip("this system does not hold threads")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	unpin, _ := g.Pin(0)
	defer unpin()
	g.holding = true
	wrong, calls := errors.New("wrong"), 0
	s, err := g.Time(func() error {
		calls++
		garbage = make([]byte, 1<<16)
		return wrong
	})
	if !errors.Is(err, wrong) || calls != 1 {
		t.Errorf("%d calls, error %v", calls, err)
	}
	if !s.Held {
		t.Skip("this system refuses to hold a thread")
	}
	if s.Elapsed <= 0 {
		t.Errorf("got %+v", s)
	}
}
