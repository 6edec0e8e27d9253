// Package quiet tells undisturbed measurements from disturbed ones.
//
// On a shared machine a core's second hardware thread belongs to someone else.
// While that thread works, code here takes up to twice as long, and either state
// can last for seconds. So work is timed in short slices, and a tiny probe beside
// each slice shows which state the core was in. A slice never counts as quiet
// for having been faster than the others.
//
// A call that is too long for one slice is cut into pieces at the steps of its loops; see pieces.go.
// Calls that are to be compared can take turns piece by piece; see alternate.go.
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

	grain      time.Duration // 0 until first needed
	learnt     bool
	level      level
	cycle      float64 // in nanoseconds: the clock speed that times are converted to; 0 until learnt
	knownCycle float64 // the cycle of earlier runs, or 0
	// collection is what a garbage collection costs on this processor, in cycles; 0 if unknown.
	collection float64
	recalled   string // the text of the memory
	memory     string // the file that keeps the level and the speed; "" for none

	cores      []int // that the process may use; none where threads cannot be pinned
	fastCores  []int // those of the fastest kind; none until learnt
	core       int   // counts through the fast cores
	pinned     bool
	sought     bool // the present core was picked for being quiet
	blindTurns int
	leave      bool // the last slice on this core was disturbed
	busyPieces int  // in a row, on this core

	patience    time.Duration // for how much longer to wait for a quiet core
	rescheduled time.Duration // when Go's scheduler last had its turn; see [Gauge.letSchedulerRun]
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

// Awake returns the time without that of pauses. It is for budgets and costs.
func (g *Gauge) Awake() time.Duration { return g.Now() - g.Pauses.OnClock() }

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

const (
	// fineGrain is the grain up to which one short probe is precise enough.
	fineGrain = 40 * time.Nanosecond
	// coarsest is the grain beyond which the probe would last longer than a slice.
	coarsest = time.Microsecond
	// coarseProbes is how many probes make one reading on a clock between those two.
	coarseProbes = 5
)

// probeScale lengthens the probe's loops, so that they last for dozens of ticks on any clock.
func probeScale(grain time.Duration) int { return max(1, int(grain/(30*time.Nanosecond))) }

// read probes the core. The clock of an Apple processor ticks every 42 ns, and that of Windows every
// 100 ns. One tick more or less then moves a reading as much as a neighbour would, so there it takes the
// mean of several, in which the ticks even out.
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

// FixSpeed makes the gauge convert times to the clock speed of a run that it continues.
func (g *Gauge) FixSpeed(mhz float64) {
	g.cycle = 1000 / mhz
	g.knownCycle = g.cycle
}

// Inherit is for a process that only reports its readings, to one that has learnt the machine
// and has pinned it. Learning would take longer than its work.
func (g *Gauge) Inherit() { g.learnt = true }

// Steady returns what a time in the slice would have been at the gauge's fixed clock speed.
func (g *Gauge) Steady(s Slice, ns float64) float64 {
	if g.cycle == 0 || s.Cycle == 0 {
		return ns
	}
	return ns * g.cycle / s.Cycle
}
