package quiet

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// Pin keeps the calling goroutine on one core until unpin is called. It searches for a quiet core,
// for longer if the expected work is long, and found says whether it got one. A process that the
// goroutine starts meanwhile inherits the pinning and keeps it.
func (g *Gauge) Pin(expected time.Duration) (unpin func(), found bool) {
	runtime.LockOSThread()
	g.learn()
	patience := g.Now() + min(max(expected/2, 5*time.Millisecond), 200*time.Millisecond)
	for tries := 1; ; tries++ {
		if g.leave {
			g.core++
		}
		g.pinned = g.moveTo(g.core)
		// Before long work, probe for longer. That also reveals a core that another process is
		// using.
		g.leave = !g.Quiet(g.look(min(max(expected/4, 100*time.Microsecond), 8*time.Millisecond)))
		if !g.leave || tries >= 2 && (g.Now() >= patience || !g.level.plausible()) || tries >= maxTries {
			break
		}
	}
	g.sought = true
	return g.unpin, !g.leave
}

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
	if g.cycle = cycles[len(cycles)/4]; g.knownCycle < g.cycle*maxConversion && g.cycle < g.knownCycle*maxConversion {
		g.cycle = g.knownCycle
	}
}

// maxConversion bounds the factor between the speed at the start and the fixed one.
const maxConversion = 1.25

func (g *Gauge) moveTo(index int) bool {
	return len(g.cores) > 0 && allow(g.cores[index%len(g.cores)])
}

func (g *Gauge) release() {
	if g.pinned = false; len(g.cores) > 0 {
		allow(g.cores...)
	}
}

// look probes the present core for about so long, and at least twice.
func (g *Gauge) look(length time.Duration) Slice {
	start, before := g.Now(), g.usage()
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

// Glance returns an empty slice with the state of the present core at this moment.
func (g *Gauge) Glance() Slice { return summarize([]Reading{g.read()}) }

// Survey probes up to four cores, and returns the share of them that are quiet now.
func (g *Gauge) Survey() float64 {
	runtime.LockOSThread()
	defer g.unpin()
	g.learn()
	quiet, cores := 0, min(max(len(g.cores), 1), 4)
	for i := range cores {
		if g.moveTo(i); g.Quiet(g.look(0)) {
			quiet++
		}
	}
	return float64(quiet) / float64(cores)
}

// watch has a second thread on the pinned core wake up at intervals and run the
// probe. stop returns its readings, and the time that they took from the work.
func (g *Gauge) watch(interval time.Duration) (stop func() ([]Reading, time.Duration)) {
	var (
		mu       sync.Mutex
		readings []Reading
		stolen   time.Duration
		stopped  bool
	)
	tick := func() bool {
		mu.Lock()
		defer mu.Unlock()
		if !stopped {
			start := g.Now()
			readings = append(readings, g.probe())
			stolen += g.Now() - start
		}
		return !stopped
	}
	var started atomic.Bool
	core := g.cores[g.core%len(g.cores)]
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer allow(g.cores...)
		started.Store(true)
		allow(core)
		for nap(interval); tick(); {
			nap(interval)
		}
	}()
	// Spin rather than block: a goroutine that blocks may wake on another of Go's processors, whose
	// pools are cold.
	for !started.Load() { //nolint:revive // it spins for some microseconds
	}
	return func() ([]Reading, time.Duration) {
		mu.Lock()
		defer mu.Unlock()
		stopped = true
		return readings, stolen
	}
}
