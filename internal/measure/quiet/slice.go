package quiet

import "time"

// A Slice is one timed stretch of work, with the state of the core during it.
type Slice struct {
	// Elapsed is how long the work took. If it was cut into pieces, that is at the pace of the quiet ones.
	Elapsed time.Duration
	// Ran is how long it took as it ran, quiet or not. That leaves out only the time for which the
	// system gave the core to another process, if the system says.
	Ran time.Duration

	Ratio float64 // the mean over the probe's readings
	Cycle float64 // the same

	// Disturbed means that the thread lost its core or had to wait for fresh pages,
	// or that the slice was long and nothing is known of its middle.
	Disturbed bool
	// Slept is the part of Ran in which the work was off its core, if it gave that up of its own accord.
	Slept time.Duration
	// Sought means that it ran at a moment that was picked for being quiet.
	Sought bool

	// Pieces is the number of pieces that the work was cut into, or 0. Only then are the next two set.
	Pieces int
	// Mixed is the share of Elapsed, from 0 to 1, for which there were too few quiet pieces to go by.
	Mixed float64
	// QuietRan is the part of Ran that was in quiet pieces.
	QuietRan time.Duration
}

// Join returns the slice made of a followed by b. Their readings are weighted by their lengths.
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

// maxMixed is the largest mixed share of a call that still counts as quiet.
const maxMixed = 0.15

// Quiet judges a slice by all that the gauge has seen so far.
func (g *Gauge) Quiet(s Slice) bool {
	if s.Pieces == 0 {
		return !s.Disturbed && g.level.quiet(s.Ratio)
	}
	// The pieces were judged one by one, but the gauge may have found a lower level since. The mixed
	// ones raise the mean of the readings a little.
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

// maxUnwatched is the longest slice that can count as quiet with probes only at its ends. It allows
// for one power of Paillier's, which cannot be cut. A state of the core mostly lasts for seconds, and a
// call that met a busy spell all the same shows in the range of its cell.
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
	if !g.pinned || used.cpu <= 0 { // then the counts are of another thread, or there are none
		return s, last
	}
	offCore := max(elapsed-used.cpu, 0)
	faults := time.Duration(used.faults) * faultCost
	s.Disturbed = s.Disturbed || offCore+faults > elapsed/25
	// Work that sleeps may be waiting for goroutines of its own, and that time belongs to it.
	if used.sleeps == 0 {
		s.Ran -= offCore
	} else {
		s.Slept = offCore
	}
	return s, last
}

// summarize takes the harmonic mean of the ratios, because it is rates of work
// that add up over time. One reading that an interrupt has spoilt then weighs little.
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
