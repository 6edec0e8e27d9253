package quiet

import (
	"runtime"
	"time"
)

// A long call seldom fits into a quiet spell, so it is held while the core is busy.
//
// The call runs on a thread of the lowest priority, on the same core as the gauge's own thread. So
// it moves on only while the gauge naps. The gauge naps for one short window at a time, and only
// after a quiet reading of the probe. The call's time is the sum of its windows, by its thread's
// own clock. The call may allocate, or be inside a C library. But that clock misses work which the call
// leaves to other goroutines, so a call that sleeps is timed again, without holding.
const (
	// holdFrom is the expected length from which a call is held.
	holdFrom = 3 * time.Millisecond
	// window is how long the call runs between two readings.
	window = 300 * time.Microsecond
	// readingsPerCore is how many busy readings it takes to try the next core.
	readingsPerCore = 20
	// maxMixed is the largest mixed share of a call that still counts as quiet.
	maxMixed = 0.15
	// maxAsleep is how long a call may sleep, as a share of its work. Garbage collections explain that much.
	maxAsleep = 0.1
)

// patiencePerWork is how much waiting a held call earns by its work at quiet moments, beyond the
// gauge's patience. So even a call of minutes is held, yet ends on a host that is hardly ever quiet.
const patiencePerWork = 4

// A heldCall is work on a thread that runs only when nothing else wants its core.
type heldCall interface {
	// progress returns the processor time that the work has used, and whether it has ended.
	progress() (used time.Duration, ended bool)
	// asleep reports whether the thread waits for something other than a core.
	asleep() bool
	moveTo(core int)
	// letGo gives the thread its usual priority back, if the system allows that.
	letGo()
	// finish lets the thread end, and returns the error of the work.
	finish() error
}

// Holds reports whether work of the expected length is held after [Gauge.Pin]. The gauge and the
// call each need one of Go's processors.
func (g *Gauge) Holds(expected time.Duration) bool {
	g.learn()
	return expected >= holdFrom && len(g.cores) > 0 && g.level.plausible() && runtime.GOMAXPROCS(0) > 1
}

// A holding is the state of one held call.
type holding struct {
	*Gauge
	call  heldCall
	ended bool

	used     time.Duration // by the call so far
	mixed    time.Duration // the part of that which is not known to be quiet
	slept    time.Duration // the windows in which the call did not want the core
	cycles   float64       // the call's time in cycles, which is the same at any clock speed
	ratioSum float64       // the probe's ratio, times the nanoseconds for which it held
}

// hold lets a call run to its end, one window at a time. If the call slept, the slice is not held and
// says nothing.
func (g *Gauge) hold(call heldCall) (Slice, error) {
	h := &holding{Gauge: g, call: call}
	for reading := g.read(); !h.ended; {
		reading = h.awaitQuiet(reading)
		reading = h.runWindow(reading)
	}
	used := max(float64(h.used), 1)
	if float64(h.slept) > maxAsleep*used {
		return Slice{}, call.finish()
	}
	s := Slice{Elapsed: h.used, Ratio: h.ratioSum / used, Held: true, Mixed: float64(h.mixed) / used}
	if h.cycles > 0 {
		s.Cycle = used / h.cycles
	}
	return s, call.finish()
}

// awaitQuiet keeps the core occupied with probes, and so holds the call, until a reading is quiet.
func (h *holding) awaitQuiet(reading Reading) Reading {
	for busy := 1; !h.level.quiet(reading.Ratio) && h.patience > 0; busy++ {
		start := h.Now()
		if busy%readingsPerCore == 0 {
			h.moveOn()
		}
		reading = h.read()
		h.spendPatience(h.Now() - start)
	}
	// The system gives even a held thread a little time.
	h.mixed += h.advance(reading)
	return reading
}

func (h *holding) spendPatience(waited time.Duration) {
	h.patience = max(h.patience-waited, 0)
	h.waited += waited
}

// runWindow lets the call run for a moment, and returns the reading after that.
func (h *holding) runWindow(before Reading) (after Reading) {
	start := h.Now()
	h.nap(window)
	elapsed := h.Now() - start
	after = h.read()
	worked := h.advance(before, after)

	lostCore := worked < elapsed/2 && !h.ended
	unwatched := elapsed > holdFrom
	if lostCore || unwatched || !h.level.quiet(before.Ratio) || !h.level.quiet(after.Ratio) {
		h.mixed += worked
	} else {
		h.patience += patiencePerWork * worked
	}
	switch {
	case !lostCore:
		return after
	case h.call.asleep():
		h.slept += min(elapsed, holdFrom) // any more is a pause of the whole process
		return after
	}
	return h.avoidOtherProcess(elapsed)
}

// avoidOtherProcess leaves a core that another process is using, and returns a reading of the next.
// If every core is in use, a thread of the lowest priority hardly runs at all.
func (h *holding) avoidOtherProcess(lost time.Duration) Reading {
	h.spendPatience(lost)
	if h.patience <= 0 {
		h.starved = true
		h.call.letGo()
	}
	h.moveOn()
	return h.read()
}

// advance counts what the call has done since the last count, while the probe gave these readings.
func (h *holding) advance(readings ...Reading) (worked time.Duration) {
	used, ended := h.call.progress()
	state := summarize(readings)
	worked = used - h.used
	h.used = used
	h.ended = ended
	h.cycles += float64(worked) / state.Cycle
	h.ratioSum += float64(worked) * state.Ratio
	return worked
}

// moveOn takes the gauge and the call to the next core. The call goes last, or it would run there
// before the gauge arrives.
func (h *holding) moveOn() {
	h.core++
	h.moveTo(h.core)
	h.call.moveTo(h.presentCore())
}
