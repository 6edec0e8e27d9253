package quiet

import (
	"runtime"
	"time"

	"example.com/dcled/internal/clock"
)

// A Reading is one run of the probe.
type Reading struct {
	// Ratio is the time of eight independent operations over that of one. It
	// rises when another thread takes part of the core, and ignores the clock speed.
	Ratio float64
	// Cycle is the time of one operation in nanoseconds. It follows the clock
	// speed, and ignores the other thread.
	Cycle float64
}

// Each loop takes some 3 µs at this many steps. A step is one add or xor per chain.
const narrowSteps, wideSteps = 9600, 4800

// probe times the wide loop between two runs of the narrow one. Taking the faster
// of those keeps an interrupt from making the ratio look good. A clock of a
// coarser grain needs a larger scale.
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

// readingOf takes the times of the two loops.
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
