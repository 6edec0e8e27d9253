// Package quiet tells undisturbed measurements from disturbed ones.
//
// On a shared machine a core's second hardware thread belongs to someone else.
// While that thread works, code here takes up to twice as long, and either state
// can last for seconds. So work is timed in short slices, and a tiny probe beside
// each slice shows which state the core was in. A slice never counts as quiet
// for having been faster than the others.
//
// A call that is too long for one slice is held whenever the core is busy; see hold.go.
//
// The neighbours also move the core's clock speed, in steps of a few percent. The
// probe reads that too, and a slice's time is converted to one fixed speed.
package quiet

import (
	"time"

	"example.com/dcled/internal/clock"
)

// A Gauge times slices. It is not safe for concurrent use.
type Gauge struct {
	Now    clock.Clock
	Pauses *clock.Pauses // nil unless a run watches for them

	// These are the system, which a test replaces.
	probe func() Reading
	usage func() usage
	nap   func(time.Duration)
	start func(core int, cores []int, work func() error) heldCall

	grain      time.Duration // 0 until first needed
	level      level
	cycle      float64 // in nanoseconds: the clock speed that times are converted to; 0 until learnt
	knownCycle float64 // the cycle of earlier runs, or 0
	// collection is what a garbage collection costs on this processor, in cycles; 0 if unknown.
	collection float64
	recalled   string // the text of the memory
	memory     string // the file that keeps the level and the speed; "" for none

	cores      []int // that the process may use; none where threads cannot be pinned
	core       int   // an index into them
	pinned     bool
	sought     bool // the present core was picked for being quiet
	blindTurns int
	leave      bool // the last slice on this core was disturbed

	holding  bool          // the present core was picked for holding a call
	patience time.Duration // for how much longer to wait for a quiet core
	waited   time.Duration // for which calls have been held
	starved  bool          // other processes kept a held call from running
}

// usage is what the system has counted for the calling thread. It is zero where
// the system does not say.
type usage struct {
	cpu    time.Duration
	faults int64
}

func (u usage) since(before usage) usage { return usage{u.cpu - before.cpu, u.faults - before.faults} }

// New returns the gauge of this machine. It does no work until it is used.
func New() *Gauge {
	g := &Gauge{Now: clock.Now, usage: threadUsage, nap: nap, start: startHeld, cores: allowedCores()}
	g.probe = func() Reading { return probe(g.Now, max(1, int(g.grain/(30*time.Nanosecond)))) }
	return g
}

// Scripted returns a gauge on a clock and a probe that a test controls.
func Scripted(now clock.Clock, grain time.Duration, probe func() Reading) *Gauge {
	return &Gauge{Now: now, grain: grain, probe: probe, usage: func() usage { return usage{} }}
}

// Awake returns the time without that of pauses. It is for budgets.
func (g *Gauge) Awake() time.Duration { return g.Now() - g.Pauses.OnClock() }

// Working is like [Gauge.Awake], and also stands still while a call is held. It is for costs.
func (g *Gauge) Working() time.Duration { return g.Awake() - g.waited }

// SetPatience says for how long the run can afford to wait for a quiet core from now on.
func (g *Gauge) SetPatience(d time.Duration) { g.patience = max(d, 0) }

// Patient reports whether work should wait for a quiet core. On a core that the probe has never
// seen quiet, waiting would never end.
func (g *Gauge) Patient() bool { return g.patience > 0 && g.level.plausible() }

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
	// Held means that the work was stopped whenever the core was busy. Mixed is then the share of
	// its time, from 0 to 1, in which it ran although the core may have been busy.
	Held  bool
	Mixed float64
}

// FixSpeed makes the gauge convert times to the clock speed of a run that it continues.
func (g *Gauge) FixSpeed(mhz float64) {
	g.cycle = 1000 / mhz
	g.knownCycle = g.cycle
}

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
		Held: a.Held || b.Held, Mixed: mean(a.Mixed, b.Mixed),
		Disturbed: a.Disturbed && part < 0.9 || b.Disturbed && part > 0.1,
	}
}

// Quiet judges a slice by all that the gauge has seen so far.
func (g *Gauge) Quiet(s Slice) bool {
	if s.Held { // its windows were judged one by one, and its ratio takes in the mixed ones
		return !s.Disturbed && s.Mixed <= maxMixed && g.level.plausible() && s.Ratio < g.level.found*(tolerance+s.Mixed)
	}
	return !s.Disturbed && g.level.quiet(s.Ratio)
}

// maxUnwatched is the longest slice that can count as quiet with probes only at its ends.
const maxUnwatched = 20 * time.Millisecond

// faultCost is a low estimate of the time that a page fault takes.
const faultCost = time.Microsecond

// Time runs work between two probes. If [Gauge.Pin] has picked the core for holding, the work is
// held instead, and runs on another goroutine. The work is done again if it cannot be held after
// all, or if the process is paused while it is not held.
func (g *Gauge) Time(work func() error) (Slice, error) {
	g.learn()
	s, used, err := g.timeHeld(work)
	if !s.Held && err == nil {
		err = g.Pauses.Avoid(func() (err error) {
			s, used, err = g.timePlainly(work)
			return err
		})
	}
	s.Sought = g.sought
	if g.pinned && used.cpu > 0 {
		lostCore := s.Elapsed - used.cpu
		faults := time.Duration(used.faults) * faultCost
		s.Disturbed = s.Disturbed || lostCore+faults > s.Elapsed/25
	}
	g.leave = !g.Quiet(s)
	return s, err
}

func (g *Gauge) timePlainly(work func() error) (Slice, usage, error) {
	first := g.read()
	before := g.usage()
	start := g.Now()
	err := work()
	elapsed := g.Now() - start
	used := g.usage().since(before)

	s := summarize([]Reading{first, g.read()})
	s.Elapsed = elapsed
	s.Disturbed = elapsed > maxUnwatched
	return s, used, err
}

// timeHeld returns a slice that is not held, unless the work can be held.
func (g *Gauge) timeHeld(work func() error) (s Slice, used usage, err error) {
	if !g.holding {
		return s, used, nil
	}
	var onThread usage
	call := g.start(g.presentCore(), g.cores, func() error {
		before := g.usage()
		err := work()
		onThread = g.usage().since(before)
		return err
	})
	if call == nil {
		return s, used, nil
	}
	s, err = g.hold(call)
	return s, usage{cpu: s.Elapsed, faults: onThread.faults}, err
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
