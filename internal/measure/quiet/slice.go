package quiet

import "time"

// A Slice is one timed stretch of work, with the state of the core during it. It has nothing to do with Go's
// slices.
type Slice struct {
	// Elapsed is how long the work took. If it was cut into pieces, that is at the pace of the quiet ones.
	Elapsed time.Duration
	// Ran is how long the work took, whether the core was quiet or not. It leaves out only the time for which
	// the system gave the core to another process, on systems that report that.
	Ran time.Duration

	Ratio float64 // the mean [Reading.Ratio] of the probes around it
	Cycle float64 // their mean [Reading.Cycle]

	// Disturbed means that the slice is not quiet, whatever the probe read. The thread lost its core or had to
	// wait for fresh pages, or the slice was so long that the probes say nothing of its middle.
	Disturbed bool
	// Slept is the part of Ran for which the work had given up its core of its own accord.
	Slept time.Duration
	// Sought means that the slice ran after a search for a quiet core, and so not at a random moment.
	Sought bool

	// Pieces is the number of pieces that the work was cut into, or 0. Only then are the next two set.
	Pieces int
	// Mixed is the share of Elapsed, from 0 to 1, that comes from loops with too few quiet pieces. That part
	// was timed on a mix of quiet and busy pieces, so it may be too long.
	Mixed float64
	// QuietRan is the part of Ran that was in quiet pieces.
	QuietRan time.Duration
}

// Join returns the slice made of a followed by b. Their readings are weighted by their lengths. A disturbed
// part makes the whole disturbed only if it is over a tenth of it, since a short part has little effect on the
// sum.
func Join(a, b Slice) Slice {
	if a.Elapsed <= 0 {
		return b
	}
	part := float64(b.Elapsed) / float64(a.Elapsed+b.Elapsed)
	mean := func(x, y float64) float64 { return x + (y-x)*part }
	return Slice{
		Elapsed: a.Elapsed + b.Elapsed, Ran: a.Ran + b.Ran,
		Ratio: mean(a.Ratio, b.Ratio), Cycle: mean(a.Cycle, b.Cycle),
		Disturbed: a.Disturbed && part < 0.9 || b.Disturbed && part > 0.1, Sought: a.Sought,
		Pieces: a.Pieces + b.Pieces, Mixed: mean(a.Mixed, b.Mixed), QuietRan: a.QuietRan + b.QuietRan,
	}
}

// maxMixed is the largest [Slice.Mixed] with which a call still counts as quiet. A busy core at most doubles a
// time, so the mixed share bounds the error.
const maxMixed = 0.15

// Quiet reports whether the core was quiet during a slice. The answer can change later, as the gauge learns the
// level better.
func (g *Gauge) Quiet(s Slice) bool {
	if s.Pieces == 0 {
		return !s.Disturbed && g.level.quiet(s.Ratio)
	}
	// The pieces were judged one by one, but the gauge may have found a lower level since, so check their mean
	// reading again. Busy pieces in the mixed share raise that mean a little, so allow for them.
	return s.Mixed <= maxMixed && g.level.plausible() && s.Ratio < g.level.found*(tolerance+s.Mixed)
}

// Time runs work between two probes. The work is done again if the process is paused meanwhile.
func (g *Gauge) Time(work func() error) (s Slice, err error) {
	g.learn()
	err = g.Pauses.Avoid(func() error {
		watch := g.startWatch(g.read())
		err := work()
		s, _ = g.stopWatch(watch)
		return err
	})
	g.leave = !g.Quiet(s)
	return s, err
}

// A stopwatch holds all that was read just before a slice.
type stopwatch struct {
	reading Reading
	usage   usage
	start   time.Duration
}

func (g *Gauge) startWatch(reading Reading) stopwatch {
	used := g.usage()
	return stopwatch{reading, used, g.Now()} // the clock comes last, so that it times nothing else
}

// maxUnwatched is the longest slice that can count as quiet with probes only at its ends. It must allow for one
// exponentiation of Paillier encryption, which cannot be cut into pieces. The risk is small, since the core
// mostly stays quiet or busy for seconds. If a call does meet a busy spell that both probes miss, that shows in
// the range of its cell.
const maxUnwatched = 60 * time.Millisecond

// faultCost is a low estimate of the time that a page fault takes.
const faultCost = time.Microsecond

// stopWatch ends a slice, and also returns the reading after it.
func (g *Gauge) stopWatch(w stopwatch) (Slice, Reading) {
	elapsed := g.Now() - w.start
	used := g.usage().since(w.usage)
	last := g.read()

	s := summarize([]Reading{w.reading, last})
	s.Elapsed = elapsed
	s.Ran = elapsed
	s.Sought = g.sought
	s.Disturbed = elapsed > maxUnwatched
	if !g.pinned || used.cpu <= 0 { // the system's counts may be of another thread, or are missing
		return s, last
	}
	offCore := max(elapsed-used.cpu, 0)
	faults := time.Duration(used.faults) * faultCost
	// The probe sees neither another process nor a page fault. Together they may take up to 4% of the slice.
	s.Disturbed = s.Disturbed || offCore+faults > elapsed/25
	// Work that sleeps may be waiting for goroutines of its own, and that time belongs to it.
	if used.sleeps == 0 {
		s.Ran -= offCore
	} else {
		s.Slept = offCore
	}
	return s, last
}

// summarize returns a slice with the mean of some readings. It takes the harmonic mean, because it is rates of
// work that add up over time. One reading that an interrupt has spoilt then weighs little.
func summarize(readings []Reading) Slice {
	if readings[0] == (Reading{}) { // the clock is too coarse for the probe
		return Slice{}
	}
	var rate, speed float64
	for _, r := range readings {
		rate += 1 / r.Ratio
		speed += 1 / r.Cycle
	}
	n := float64(len(readings))
	return Slice{Ratio: n / rate, Cycle: n / speed}
}
