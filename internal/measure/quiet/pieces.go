package quiet

import (
	"runtime"
	"slices"
	"time"

	"example.com/dcled/internal/steps"
)

// A long call seldom fits into a quiet spell. But most long calls are loops whose steps all do the same kind of
// work, and they report the end of each step through package steps. At such a point the gauge can stop its
// clock and probe the core. That cuts the call into pieces, each of which is quiet or busy.
//
// The whole call runs, and its time as it ran is the sum of all pieces. For its quiet time, we work out how
// long each loop would have taken at the pace of its quiet pieces. The code before and after the loops counts
// with the time that it took.
const (
	// pieceLength is how long a piece runs before it ends at the next step. It is short, so that the core
	// usually stays quiet or busy throughout a piece.
	pieceLength = 400 * time.Microsecond
	// piecesPerQuiet says that a loop has a quiet time only if one piece in this many is quiet. On a busy core
	// a few pieces always look quiet by chance, since the probe sees only their ends.
	piecesPerQuiet = 10
	// maxSlept is the share of its time that a loop may spend asleep and still have a quiet time. Go's own
	// runtime causes that much.
	maxSlept = 0.05
	// busyPiecesPerCore is how many busy pieces in a row it takes to try the next core.
	busyPiecesPerCore = 24
)

// A piece is a slice of a long call.
type piece struct {
	Slice
	work   int  // what its steps did, in the loop's own unit, such as terms
	paused bool // the whole process stood still during it
}

// A loop holds the pieces of one loop in the timed call, which all do the same kind of work. A piece outside
// any loop is stored as a loop of its own.
type loop []piece

// A cutter cuts one call into pieces.
type cutter struct {
	*Gauge
	watcher steps.Watcher
	loops   []loop
	inLoop  bool // the present piece belongs to the last of the loops

	// These describe the present piece.
	watch  stopwatch
	work   int
	pauses time.Duration // the total length of all pauses before it began
}

// TimeInPieces is [Gauge.Time] for long work. The work must run on the calling goroutine alone, and
// nothing else in the process may compute meanwhile; see package steps.
func (g *Gauge) TimeInPieces(work func() error) (Slice, error) {
	g.learn()
	c := &cutter{Gauge: g}
	c.watcher = steps.Watcher{Begin: c.beginLoop, Done: c.stepDone}
	defer steps.Watch(nil)
	c.startPiece(g.read())
	err := work()
	c.endLoosePiece()
	if err != nil {
		return Slice{}, err
	}
	s, known := g.addUp(c.loops)
	if !known { // a pause spoilt a whole loop, so time the call again, in one go
		steps.Watch(nil)
		return g.Time(work)
	}
	g.leave = !g.Quiet(s)
	return s, nil
}

func (c *cutter) startPiece(reading Reading) {
	steps.Watch(&c.watcher)
	c.work = 0
	c.pauses = c.Pauses.Total()
	c.watch = c.startWatch(reading)
}

// endPiece returns the present piece, and the reading after it.
func (c *cutter) endPiece() (piece, Reading) {
	s, reading := c.stopWatch(c.watch)
	return piece{s, c.work, c.Pauses.Total() != c.pauses}, reading
}

// endLoosePiece ends a piece that has more in it than the steps of one loop, such as the code between two
// loops. Its work cannot be compared with that of other pieces, so it is stored as a loop of its own.
func (c *cutter) endLoosePiece() Reading {
	p, reading := c.endPiece()
	p.work = 1
	c.loops = append(c.loops, loop{p})
	return reading
}

func (c *cutter) beginLoop() {
	reading := c.endLoosePiece()
	c.loops = append(c.loops, nil)
	c.inLoop = true
	c.startPiece(c.takeBreak(reading, false))
}

func (c *cutter) stepDone(work int) {
	c.work += work
	if !c.inLoop || c.work == 0 || c.Now()-c.watch.start < pieceLength {
		return
	}
	p, reading := c.endPiece()
	last := &c.loops[len(c.loops)-1]
	*last = append(*last, p)
	c.startPiece(c.takeBreak(reading, c.avoidBusyCore(p.Slice)))
}

// takeBreak lets Go's scheduler and the other members run between two pieces. It returns the reading that the
// next piece starts with, which is the last one unless something ran meanwhile or the thread has moved.
func (c *cutter) takeBreak(last Reading, moved bool) Reading {
	steps.Watch(nil) // other members' steps are not this call's
	waited := c.letSchedulerRun()
	handed := c.HandOver()
	if moved || waited || handed {
		return c.read() // the last one is stale
	}
	return last
}

// avoidBusyCore moves on to the next core if this one has been busy for a while, and reports whether it did.
func (g *Gauge) avoidBusyCore(last Slice) bool {
	g.busyPieces++
	if g.Quiet(last) {
		g.busyPieces = 0
	}
	if g.busyPieces < busyPiecesPerCore || !g.pinned || len(g.fastCores) < 2 || !g.level.plausible() {
		return false
	}
	g.busyPieces = 0
	g.core++
	g.pinned = g.moveTo(g.core)
	return true
}

// letSchedulerRun yields to Go's scheduler now and then, and reports whether it did. The scheduler would
// otherwise stop the call every 10 ms by itself, and that would fall into a piece.
func (g *Gauge) letSchedulerRun() bool {
	const interval = 4 * time.Millisecond
	if g.Now()-g.rescheduled < interval {
		return false
	}
	runtime.Gosched()
	g.rescheduled = g.Now()
	return true
}

// addUp joins the loops into one slice for the whole call. known is false if pauses have spoilt every piece of
// some loop.
func (g *Gauge) addUp(loops []loop) (whole Slice, known bool) {
	for _, l := range loops {
		if len(l) == 0 { // the loop was shorter than a piece, so its time is in the piece that follows
			continue
		}
		s, known := g.paceOf(l)
		if !known {
			return Slice{}, false
		}
		whole = Join(whole, s)
	}
	return whole, true
}

// paceOf returns one loop as a single slice. Its Elapsed is how long the loop's whole work takes at the pace of
// the quiet pieces, at the fixed clock speed. With too few quiet pieces it uses all of them, and marks the
// slice as mixed. known is false if pauses have spoilt every piece.
func (g *Gauge) paceOf(l loop) (s Slice, known bool) {
	usable := l.where(func(p piece) bool { return !p.paused })
	if len(usable) == 0 {
		return Slice{}, false
	}
	ran := func(p piece) float64 { return float64(p.Ran) }
	steady := func(p piece) float64 { return g.Steady(p.Slice, float64(p.Ran)) }
	ratio := func(p piece) float64 { return p.Ratio }
	quiet := usable.where(func(p piece) bool { return g.Quiet(p.Slice) })

	s = Slice{Cycle: g.cycle, Sought: g.sought, Pieces: len(l), QuietRan: time.Duration(quiet.sum(ran))}
	chosen := quiet
	// A piece that sleeps is never quiet. If the loop sleeps a lot, its quiet pieces would leave that time out.
	sleeps := usable.sum(func(p piece) float64 { return float64(p.Slept) }) > maxSlept*usable.sum(ran)
	if sleeps || len(quiet)*piecesPerQuiet < len(usable) {
		chosen = usable
		s.Mixed = 1
	}
	s.Elapsed = time.Duration(chosen.sum(steady) / chosen.work() * l.work())
	s.Ran = time.Duration(usable.sum(ran) / usable.work() * l.work())
	s.Ratio = chosen.sum(ratio) / float64(len(chosen))
	return s, true
}

func (l loop) where(keep func(piece) bool) loop {
	return slices.DeleteFunc(slices.Clone(l), func(p piece) bool { return !keep(p) })
}

func (l loop) sum(of func(piece) float64) (sum float64) {
	for _, p := range l {
		sum += of(p)
	}
	return sum
}

func (l loop) work() float64 { return l.sum(func(p piece) float64 { return float64(p.work) }) }
