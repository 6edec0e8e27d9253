package quiet

import (
	"time"

	"example.com/dcled/internal/clock"
)

// A Gauge is a stopwatch that also finds out whether the core was quiet. It is not safe for concurrent use.
type Gauge struct {
	Now    clock.Clock
	Pauses *clock.Pauses // tells when the process was stopped, as by Ctrl-Z; nil if nobody watches for that

	// These two ask the real machine, unless a test replaces them.
	probe func() Reading
	usage func() usage

	grain      time.Duration // the smallest step of the clock; 0 until first needed
	learnt     bool          // whether learn has run
	level      level
	cycle      float64 // the fixed clock speed, as the nanoseconds of one cycle; 0 until learnt
	knownCycle float64 // the cycle of earlier runs, or 0
	// collection is what a garbage collection costs on this processor, in cycles; 0 if unknown.
	collection float64
	recalled   string // the text of the cache file, as Recall read it
	memory     string // the path of that file; "" if there is none

	cores      []int // the cores that the process may use; none where threads cannot be pinned
	fastCores  []int // those of the fastest kind; none until learnt
	core       int   // the present core, as an index for moveTo
	pinned     bool
	sought     bool // the present core was picked for being quiet
	blindTurns int  // the number of calls of PinBlindly so far
	leave      bool // the last slice was not quiet, so Pin should try the next core
	busyPieces int  // the number of busy pieces in a row on this core

	patience    time.Duration // for how much longer to wait for a quiet core
	rescheduled time.Duration // when we last yielded to Go's scheduler; see [Gauge.letSchedulerRun]
	handOver    func()        // lets the next member go on; nil unless [Gauge.Alternate] is running
}

// usage is what the system has counted for the calling thread. It is zero where
// the system does not say.
type usage struct {
	cpu    time.Duration
	faults int64
	sleeps int64 // the times that it gave up its core of its own accord
}

func (u usage) since(before usage) usage {
	return usage{u.cpu - before.cpu, u.faults - before.faults, u.sleeps - before.sleeps}
}

// New returns the gauge of this machine. It does no work until it is used.
func New() *Gauge {
	g := &Gauge{Now: clock.Now, usage: threadUsage, cores: allowedCores()}
	g.probe = func() Reading { return probe(g.Now, probeScale(g.grain)) }
	return g
}

// Scripted returns a gauge on a clock and a probe that a test controls.
func Scripted(now clock.Clock, grain time.Duration, probe func() Reading) *Gauge {
	return &Gauge{Now: now, grain: grain, probe: probe, usage: func() usage { return usage{} }}
}

// Awake reads a clock that stands still while the process is paused. Budgets and costs use it, so that a pause
// does not use them up.
func (g *Gauge) Awake() time.Duration { return g.Now() - g.Pauses.OnClock() }

// SetPatience says for how long the run can afford to wait for a quiet core from now on.
func (g *Gauge) SetPatience(d time.Duration) { g.patience = max(d, 0) }

// Patient reports whether work should wait for a quiet core. It should not if the run has no time left for
// that, or if the probe has never seen a quiet core, since the wait might then never end.
func (g *Gauge) Patient() bool { return g.patience > 0 && g.level.plausible() }

// Grain returns the smallest step of the clock.
func (g *Gauge) Grain() time.Duration {
	if g.grain == 0 {
		g.grain = g.Now.Grain()
	}
	return g.grain
}

const (
	// fineGrain is the grain up to which one short probe is precise enough.
	fineGrain = 40 * time.Nanosecond
	// coarsest is the grain beyond which the probe would last longer than a slice.
	coarsest = time.Microsecond
	// coarseProbes is how many probes make one reading on a clock between those two.
	coarseProbes = 5
)

// probeScale returns the factor by which the probe's loops are lengthened on a clock of the given grain. They
// must last for dozens of ticks, or the clock could not measure them.
func probeScale(grain time.Duration) int { return max(1, int(grain/(30*time.Nanosecond))) }

// read probes the core, and adds the reading to those from which the level is learnt. It returns the zero
// Reading if the clock is too coarse for the probe.
//
// The clock of an Apple processor ticks every 42 ns, and that of Windows every 100 ns. One tick more or less
// then moves a reading as much as a neighbour would. So on such a clock, read takes the mean of several probes,
// in which the ticks even out.
func (g *Gauge) read() Reading {
	if g.Grain() > coarsest {
		return Reading{}
	}
	r := g.probe()
	if g.Grain() > fineGrain {
		all := [coarseProbes]Reading{r}
		for i := 1; i < len(all); i++ {
			all[i] = g.probe()
		}
		mean := summarize(all[:])
		r = Reading{mean.Ratio, mean.Cycle}
		g.level.blurred = true
	}
	g.level.add(r.Ratio)
	return r
}

// FixSpeed sets the clock speed that times are converted to. A resumed run uses it to keep the speed of its
// earlier samples.
func (g *Gauge) FixSpeed(mhz float64) {
	g.cycle = 1000 / mhz
	g.knownCycle = g.cycle
}

// Inherit makes the gauge skip learning about the machine. It is for a child process that only passes its
// readings on to its parent, which has done the learning and has pinned the child. Learning would take longer
// than the child's work.
func (g *Gauge) Inherit() { g.learnt = true }

// Steady converts a time that was measured during the slice to what it would have been at the fixed clock
// speed.
func (g *Gauge) Steady(s Slice, ns float64) float64 {
	if g.cycle == 0 || s.Cycle == 0 {
		return ns
	}
	return ns * g.cycle / s.Cycle
}
