package quiet

import (
	"runtime"
	"time"
)

// Pin keeps the calling goroutine on one core until unpin is called. It first searches briefly for a quiet
// core, and found says whether it got one. expected is about how long the caller's work will take. A process
// that the goroutine starts meanwhile inherits the pinning and keeps it.
func (g *Gauge) Pin(expected time.Duration) (unpin func(), found bool) {
	if g.Alternating() { // all members stay on the core that was picked for them
		return func() {}, true
	}
	runtime.LockOSThread()
	g.learn()
	// Before long work, probe for longer. That also reveals another process that wants the core.
	lookLength := min(max(expected/4, 100*time.Microsecond), longLook)
	giveUp := g.Now() + searchLength
	for tries := 1; tries <= maxTries; tries++ {
		if g.leave {
			g.core++
		}
		g.pinned = g.moveTo(g.core)
		g.leave = !g.Quiet(g.look(lookLength))
		// Stop searching when the time is up, or if we do not know what a quiet core reads on this machine.
		hopeless := g.Now() >= giveUp || !g.level.plausible()
		if !g.leave || tries >= 2 && hopeless {
			break
		}
	}
	g.sought = true
	return g.unpin, !g.leave
}

const (
	// searchLength is how long Pin goes on searching for a quiet core.
	searchLength = 5 * time.Millisecond
	// longLook is the longest that one core is probed. It is long enough for the system to run any other
	// process that wants the core, which gives that process away.
	longLook = 8 * time.Millisecond
)

// PinBlindly is like [Gauge.Pin], but does not search: each call takes the next core, whether it is quiet or
// not. Slices that are timed this way show how busy the machine really is.
func (g *Gauge) PinBlindly() (unpin func()) {
	if g.Alternating() {
		return func() {}
	}
	runtime.LockOSThread()
	g.learn()
	g.blindTurns++
	g.core = g.blindTurns
	g.pinned = g.moveTo(g.core)
	return g.unpin
}

func (g *Gauge) unpin() {
	g.sought = false
	g.release()
	runtime.UnlockOSThread()
}

// maxTries bounds the search for a quiet core. A limit on time is not enough, since a test's clock may stand
// still.
const maxTries = 500

// moveTo pins the calling thread to one of the used cores, and reports whether it could. The index wraps
// around.
func (g *Gauge) moveTo(index int) bool {
	cores := g.usedCores()
	return len(cores) > 0 && allow(cores[index%len(cores)])
}

// usedCores returns the cores that work is timed on.
func (g *Gauge) usedCores() []int {
	if len(g.fastCores) > 0 {
		return g.fastCores
	}
	return g.cores
}

func (g *Gauge) release() {
	g.pinned = false
	if len(g.cores) > 0 {
		allow(g.cores...)
	}
}

// look probes the present core for about the given length of time, and at least twice. It returns the readings
// as one slice, which is disturbed if the thread was off its core for over a tenth of that time.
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
	cores := min(max(len(g.usedCores()), 1), 4)
	for i := range cores {
		g.moveTo(i)
		if g.Quiet(g.look(longLook)) {
			quiet++
		}
	}
	return float64(quiet) / float64(cores)
}
