package quiet

import (
	"runtime"
	"time"

	"example.com/dcled/internal/clock"
)

// A Reading is the result of one run of the probe.
type Reading struct {
	// Ratio is the time of eight independent operations over that of one. It
	// rises when another thread takes part of the core, and ignores the clock speed.
	Ratio float64
	// Cycle is the time of one operation in nanoseconds. It follows the clock
	// speed, and ignores the other thread.
	Cycle float64
}

// narrowSteps and wideSteps are the lengths of the probe's two loops, which then take some 3 µs each. A step is
// one add or xor in each chain.
const narrowSteps, wideSteps = 9600, 4800

// probe finds out the state of the core by timing two loops. The narrow loop does one operation at a time, so a
// neighbour does not slow it. The wide loop needs the whole core, so a neighbour does.
//
// The narrow loop runs twice, and the faster run counts. Otherwise an interrupt in it would lower the ratio,
// and a busy core could look quiet. scale lengthens both loops for a coarse clock.
func probe(now clock.Clock, scale int) Reading {
	t0 := now()
	x := narrow(scale*narrowSteps/16, 1, 3)
	t1 := now()
	x = wide(scale*wideSteps/16, x, 5)
	t2 := now()
	x = narrow(scale*narrowSteps/16, x, 7)
	t3 := now()
	runtime.KeepAlive(x)
	return readingOf(min(t1-t0, t3-t2), t2-t1, scale)
}

// readingOf makes a reading from the times of the two loops.
func readingOf(narrow, wide time.Duration, scale int) Reading {
	cycle := float64(max(narrow, 1)) / float64(scale*narrowSteps)
	return Reading{Ratio: float64(wide) / float64(scale*wideSteps) / cycle, Cycle: cycle}
}

// narrow runs one chain of 16 n operations, each of which waits for the last.
// Neither the compiler nor the processor can merge an add with an xor.
//
//go:noinline
func narrow(n int, x, y uint64) (a uint64) {
	for range n {
		a = (((a + x ^ y) + x ^ y) + x ^ y) + x ^ y
		a = (((a + x ^ y) + x ^ y) + x ^ y) + x ^ y
	}
	return a
}

// wide runs eight such chains side by side, which is more than a core can do at once.
//
//go:noinline
func wide(n int, x, y uint64) uint64 {
	a := x
	b := x + 1
	c := x + 2
	d := x + 3
	e := x + 4
	f := x + 5
	g := x + 6
	h := x + 7
	for range n {
		a = a + x ^ y
		b = b + x ^ y
		c = c + x ^ y
		d = d + x ^ y
		e = e + x ^ y
		f = f + x ^ y
		g = g + x ^ y
		h = h + x ^ y
		a = a + x ^ y
		b = b + x ^ y
		c = c + x ^ y
		d = d + x ^ y
		e = e + x ^ y
		f = f + x ^ y
		g = g + x ^ y
		h = h + x ^ y
		a = a + x ^ y
		b = b + x ^ y
		c = c + x ^ y
		d = d + x ^ y
		e = e + x ^ y
		f = f + x ^ y
		g = g + x ^ y
		h = h + x ^ y
		a = a + x ^ y
		b = b + x ^ y
		c = c + x ^ y
		d = d + x ^ y
		e = e + x ^ y
		f = f + x ^ y
		g = g + x ^ y
		h = h + x ^ y
		a = a + x ^ y
		b = b + x ^ y
		c = c + x ^ y
		d = d + x ^ y
		e = e + x ^ y
		f = f + x ^ y
		g = g + x ^ y
		h = h + x ^ y
		a = a + x ^ y
		b = b + x ^ y
		c = c + x ^ y
		d = d + x ^ y
		e = e + x ^ y
		f = f + x ^ y
		g = g + x ^ y
		h = h + x ^ y
		a = a + x ^ y
		b = b + x ^ y
		c = c + x ^ y
		d = d + x ^ y
		e = e + x ^ y
		f = f + x ^ y
		g = g + x ^ y
		h = h + x ^ y
		a = a + x ^ y
		b = b + x ^ y
		c = c + x ^ y
		d = d + x ^ y
		e = e + x ^ y
		f = f + x ^ y
		g = g + x ^ y
		h = h + x ^ y
	}
	return a ^ b ^ c ^ d ^ e ^ f ^ g ^ h
}
