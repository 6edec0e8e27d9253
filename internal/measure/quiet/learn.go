package quiet

import (
	"runtime"
	"slices"
)

// learn finds out, once, what kind of machine this is: which cores are the fast ones, whether the system counts
// a thread's time finely, what the probe reads on a quiet core, and which clock speed to convert times to. It
// keeps the speed of earlier runs unless the present one is very different, so that runs can be compared.
func (g *Gauge) learn() {
	if g.learnt || g.Grain() > coarsest {
		return
	}
	g.learnt = true
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer g.release()
	g.findFastCores()
	if !g.countsFinely() {
		g.usage = func() usage { return usage{} }
	}
	// Probe the cores in turn, since any one of them may be busy just now.
	cycles := make([]float64, 2048)
	for i := range cycles {
		if i%128 == 0 {
			g.moveTo(i / 128)
		}
		cycles[i] = g.read().Cycle
	}
	if g.cycle > 0 { // a resumed run has fixed it
		return
	}
	g.cycle = lowerQuartile(cycles)
	if g.knownCycle < g.cycle*maxConversion && g.cycle < g.knownCycle*maxConversion {
		g.cycle = g.knownCycle
	}
}

// maxConversion is the largest factor by which the present clock speed may differ from that of earlier runs, if
// we are to keep theirs. It must be generous, because a processor runs a third faster when its other cores are
// idle.
const maxConversion = 1.5

// sameKind is the largest factor between the clock speeds of two cores that count as one kind. It keeps out the
// efficiency cores of a hybrid processor, which are slower by a sixth or more.
const sameKind = 1.12

// findFastCores leaves out the efficiency cores of a hybrid processor. They have no second thread, and
// some have more integer units, so the probe would take them for the only quiet ones.
func (g *Gauge) findFastCores() {
	if len(g.cores) < 2 {
		return
	}
	// An idle core may need some milliseconds to speed up, and the quartile ignores those readings.
	cycles := make([]float64, 512)
	typical := make([]float64, len(g.cores))
	for i := range g.cores {
		g.moveTo(i)
		for j := range cycles {
			cycles[j] = g.probe().Cycle // g.read would let a slow core's readings into the level
		}
		typical[i] = lowerQuartile(cycles)
	}
	for i, core := range g.cores {
		if typical[i] <= slices.Min(typical)*sameKind {
			g.fastCores = append(g.fastCores, core)
		}
	}
}

// countsFinely reports whether the system counts a thread's time finely enough for a slice. Some sandboxes
// count it in ticks of 10 ms, and most slices would then seem to have lost their core.
func (g *Gauge) countsFinely() bool {
	const tries = 16
	moved := 0
	for range tries {
		before := g.usage()
		g.probe()
		if g.usage().cpu > before.cpu {
			moved++
		}
	}
	return moved > tries/2
}

// lowerQuartile sorts the values in place, and returns the one a quarter of the way up. An interrupt only ever
// makes a cycle seem longer, so the low values are the true ones.
func lowerQuartile(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/4]
}
