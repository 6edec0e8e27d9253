package quiet

import (
	"runtime"
	"slices"
	"time"
)

// Pin keeps the calling goroutine on one core until unpin is called. It searches briefly for a quiet
// core, and found says whether it got one. If the gauge [Gauge.Holds] work of the expected length,
// [Gauge.Time] then holds it. A process that the goroutine starts meanwhile inherits the pinning
// and keeps it.
func (g *Gauge) Pin(expected time.Duration) (unpin func(), found bool) {
	runtime.LockOSThread()
	g.learn()
	// Before long work, probe for longer. That also reveals another process that wants the core.
	lookLength := min(max(expected/4, 100*time.Microsecond), longLook)
	if g.starved {
		lookLength = longLook
	}
	giveUp := g.Now() + searchLength
	var seen Slice
	for tries := 1; tries <= maxTries; tries++ {
		if g.leave {
			g.core++
		}
		g.pinned = g.moveTo(g.core)
		seen = g.look(lookLength)
		g.leave = !g.Quiet(seen)
		hopeless := g.Now() >= giveUp || !g.level.plausible()
		if !g.leave || tries >= 2 && hopeless {
			break
		}
	}
	g.sought = true
	// Beside another process, a held call would starve.
	g.starved = g.starved && seen.Disturbed
	g.holding = g.pinned && !seen.Disturbed && g.Holds(expected)
	return g.unpin, !g.leave
}

const (
	searchLength = 5 * time.Millisecond
	longLook     = 8 * time.Millisecond // long enough for the system to give another process its turn
)

func (g *Gauge) presentCore() int { return g.cores[g.core%len(g.cores)] }

// PinBlindly is like [Gauge.Pin], but takes each core in turn, whether it is quiet or not. Slices
// that are timed this way show how busy the machine really is.
func (g *Gauge) PinBlindly() (unpin func()) {
	runtime.LockOSThread()
	g.learn()
	g.blindTurns++
	g.core = g.blindTurns
	g.pinned = g.moveTo(g.core)
	return g.unpin
}

func (g *Gauge) unpin() {
	g.sought = false
	g.holding = false
	g.release()
	runtime.UnlockOSThread()
}

// maxTries also ends the search on a scripted clock that stands still.
const maxTries = 500

// learn takes the first readings, on every core in turn, and fixes the clock speed. It keeps the
// speed of earlier runs unless the present one is very different.
func (g *Gauge) learn() {
	if g.cycle > 0 || g.Grain() > coarsest {
		return
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer g.release()
	cycles := make([]float64, 2048)
	for i := range cycles {
		if i%128 == 0 {
			g.moveTo(i / 128)
		}
		cycles[i] = g.read().Cycle
	}
	slices.Sort(cycles)
	g.cycle = cycles[len(cycles)/4]
	if g.knownCycle < g.cycle*maxConversion && g.cycle < g.knownCycle*maxConversion {
		g.cycle = g.knownCycle
	}
}

// maxConversion bounds the factor between the speed at the start and the fixed one. A processor
// runs a third faster when its other cores are idle.
const maxConversion = 1.5

func (g *Gauge) moveTo(index int) bool {
	return len(g.cores) > 0 && allow(g.cores[index%len(g.cores)])
}

func (g *Gauge) release() {
	g.pinned = false
	if len(g.cores) > 0 {
		allow(g.cores...)
	}
}

// look probes the present core for about so long, and at least twice.
func (g *Gauge) look(length time.Duration) Slice {
	start := g.Now()
	before := g.usage()
	readings := []Reading{g.read(), g.read()}
	for g.Now()-start < length && len(readings) < 1000 && g.Now() > start {
		readings = append(readings, g.read())
	}
	s := summarize(readings)
	if elapsed, after := g.Now()-start, g.usage(); after.cpu > 0 {
		s.Disturbed = elapsed-(after.cpu-before.cpu) > max(elapsed/10, 20*time.Microsecond)
	}
	return s
}

// Survey probes up to four cores, and returns the share of them that are quiet now. It stays on each
// for long enough to notice another process there.
func (g *Gauge) Survey() float64 {
	runtime.LockOSThread()
	defer g.unpin()
	g.learn()
	quiet := 0
	cores := min(max(len(g.cores), 1), 4)
	for i := range cores {
		g.moveTo(i)
		if g.Quiet(g.look(longLook)) {
			quiet++
		}
	}
	return float64(quiet) / float64(cores)
}
