// Package quiet tells undisturbed measurements from disturbed ones.
//
// On a shared machine a core's second hardware thread belongs to someone else.
// While that thread works, code here takes up to twice as long, and either state
// can last for seconds. So work is timed in short slices, and a tiny probe beside
// each slice shows which state the core was in. A slice never counts as quiet
// for having been faster than the others.
//
// The neighbours also move the core's clock speed, in steps of a few percent. The
// probe reads that too, and a slice's time is converted to one fixed speed.
package quiet

import (
	"runtime"
	"time"

	"example.com/dcled/internal/clock"
)

// A Gauge times slices. It is not safe for concurrent use.
type Gauge struct {
	Now     clock.Clock
	probe   func() Reading
	watcher func(interval time.Duration) (stop func() ([]Reading, time.Duration))
	usage   func() usage

	grain      time.Duration // 0 until first needed
	level      level
	cycle      float64 // in nanoseconds: the clock speed that times are converted to; 0 until learnt
	knownCycle float64 // the cycle of earlier runs, or 0
	memory     string  // the file that keeps the level and the speed; "" for none

	cores      []int // that the process may use; none where threads cannot be pinned
	core       int   // an index into them
	pinned     bool
	sought     bool // the present core was picked for being quiet
	blindTurns int
	leave      bool // the last slice on this core was disturbed
}

// usage is what the system has counted for the calling thread. It is zero where
// the system does not say.
type usage struct {
	cpu    time.Duration
	faults int64
}

// New returns the gauge of this machine. It does no work until it is used.
func New() *Gauge {
	g := &Gauge{Now: clock.Now, usage: threadUsage, cores: allowedCores()}
	g.probe = func() Reading { return probe(g.Now, max(1, int(g.grain/(30*time.Nanosecond)))) }
	g.watcher = g.watch
	return g
}

// Scripted returns a gauge on a clock and a probe that a test controls.
func Scripted(now clock.Clock, grain time.Duration, probe func() Reading) *Gauge {
	return &Gauge{Now: now, grain: grain, probe: probe, usage: func() usage { return usage{} }}
}

// Grain returns the smallest step of the clock.
func (g *Gauge) Grain() time.Duration {
	if g.grain == 0 {
		g.grain = g.Now.Grain()
	}
	return g.grain
}

// coarsest is the grain beyond which the probe would last longer than a slice.
const coarsest = time.Microsecond

func (g *Gauge) read() Reading {
	if g.Grain() > coarsest {
		return Reading{}
	}
	r := g.probe()
	g.level.add(r.Ratio)
	return r
}

// A Slice is one timed stretch of work, with the state of the core during it.
type Slice struct {
	Elapsed time.Duration
	Ratio   float64 // the mean over the probe's readings
	Cycle   float64 // the same
	// Disturbed means that the thread lost its core or had to wait for fresh pages,
	// or that the slice was long and nothing is known of its middle.
	Disturbed bool
	// Sought means that it ran at a moment that was picked for being quiet.
	Sought bool
}

// FixSpeed makes the gauge convert times to the clock speed of a run that it continues.
func (g *Gauge) FixSpeed(mhz float64) { g.cycle = 1000 / mhz }

// Steady returns what a time in the slice would have been at the gauge's fixed clock speed.
func (g *Gauge) Steady(s Slice, ns float64) float64 {
	if g.cycle == 0 || s.Cycle == 0 {
		return ns
	}
	return ns * g.cycle / s.Cycle
}

// Join returns the slice made of a followed by b. Their readings are weighted by their lengths.
func Join(a, b Slice) Slice {
	if a.Elapsed <= 0 {
		return b
	}
	part := float64(b.Elapsed) / float64(a.Elapsed+b.Elapsed)
	mean := func(x, y float64) float64 { return x + (y-x)*part }
	return Slice{
		Elapsed: a.Elapsed + b.Elapsed, Ratio: mean(a.Ratio, b.Ratio), Cycle: mean(a.Cycle, b.Cycle), Sought: a.Sought,
		Disturbed: a.Disturbed && part < 0.9 || b.Disturbed && part > 0.1,
	}
}

// Quiet judges a slice by all that the gauge has seen so far.
func (g *Gauge) Quiet(s Slice) bool { return !s.Disturbed && g.level.quiet(s.Ratio) }

// A slice of watchFrom or longer is also probed while it runs, at most once per watchEvery.
const watchFrom, watchEvery = 4 * time.Millisecond, 2 * time.Millisecond

// maxUnwatched is the longest slice that can count as quiet with probes only at its ends.
const maxUnwatched = 20 * time.Millisecond

// faultCost is a low estimate of the time that a page fault takes.
const faultCost = time.Microsecond

// Time runs work between two probes. The expected length decides whether it is also probed
// meanwhile.
func (g *Gauge) Time(expected time.Duration, work func() error) (Slice, error) {
	g.learn()
	stop := func() ([]Reading, time.Duration) { return nil, 0 }
	if g.pinned && expected >= watchFrom && g.Grain() <= coarsest && runtime.GOMAXPROCS(0) > 1 {
		stop = g.watcher(min(max(expected/20, watchEvery), 10*watchEvery))
	}
	first, before := g.read(), g.usage()
	start := g.Now()
	err := work()
	elapsed := g.Now() - start
	readings, stolen := stop()
	after, last := g.usage(), g.read()

	s := summarize(append(readings, first, last))
	s.Elapsed, s.Sought = elapsed-stolen, g.sought
	s.Disturbed = len(readings) == 0 && elapsed > maxUnwatched
	if g.pinned && after.cpu > 0 {
		lost := s.Elapsed - (after.cpu - before.cpu)
		tooMuchTakenOff := stolen > 0 && -lost > s.Elapsed/25 // the work ran in the middle of a probe
		s.Disturbed = s.Disturbed || tooMuchTakenOff || lost+time.Duration(after.faults-before.faults)*faultCost > s.Elapsed/25
	}
	g.leave = !g.Quiet(s)
	return s, err
}

// summarize takes the harmonic mean of the ratios, because it is rates of work
// that add up over time. One reading that an interrupt has spoilt then weighs little.
func summarize(readings []Reading) Slice {
	if readings[0] == (Reading{}) { // the clock is too coarse for the probe
		return Slice{}
	}
	var rate, speed float64
	for _, r := range readings {
		rate, speed = rate+1/r.Ratio, speed+1/r.Cycle
	}
	n := float64(len(readings))
	return Slice{Ratio: n / rate, Cycle: n / speed}
}
