package results

import (
	"cmp"
	"slices"
)

// A Figure is the summary of one cell in one unit, or one derived from such.
type Figure struct {
	Summary
	Estimated bool
	// Brief means too few samples for an interval, and too little time in them
	// to even out a disturbance.
	Brief bool
}

// steadyNs is the time that samples without an interval need not to be brief.
const steadyNs = 10e9

// OK reports whether the figure exists.
func (f Figure) OK() bool { return f.Count > 0 }

// Per divides the figure by a positive constant.
func (f Figure) Per(x float64) Figure {
	f.Median, f.Lo, f.Hi = f.Median/x, f.Lo/x, f.Hi/x
	return f
}

// Over divides one figure by another. The bounds are the extremes that both
// intervals allow. The result exists only if both do, and g is positive.
func (f Figure) Over(g Figure) Figure {
	if !f.OK() || !g.OK() || g.Lo <= 0 {
		return Figure{}
	}
	ratio := Summary{f.Median / g.Median, f.Lo / g.Hi, f.Hi / g.Lo, min(f.Count, g.Count)}
	return Figure{ratio, f.Estimated || g.Estimated, f.Brief || g.Brief}
}

// Cells holds the samples of a file by cell.
type Cells struct {
	keys   []Key
	values map[Key]map[Unit][]float64
	timed  map[Key]float64 // nanoseconds in samples that were run in full
}

// Cells groups the samples of f.
func (f *File) Cells() *Cells {
	c := &Cells{values: map[Key]map[Unit][]float64{}, timed: map[Key]float64{}}
	for _, s := range f.Samples {
		k := s.Key.Canonical()
		if c.values[k] == nil {
			c.values[k] = map[Unit][]float64{}
			cell := k
			cell.Estimated = false
			c.keys = append(c.keys, cell)
		}
		if !k.Estimated {
			c.timed[k] += float64(float64(s.Iterations) * s.Values[NsPerOp])
		}
		for unit, v := range s.Values {
			c.values[k][unit] = append(c.values[k][unit], v)
		}
	}
	slices.SortFunc(c.keys, compareKeys)
	c.keys = slices.Compact(c.keys)
	return c
}

// Keys lists each cell once, with Estimated unset, in an order that does not
// depend on the order of measuring.
func (c *Cells) Keys() []Key { return slices.Clone(c.keys) }

// Exactly summarises the samples named k, estimated or not as k says.
func (c *Cells) Exactly(k Key, unit Unit) Figure {
	k = k.Canonical()
	s := Summarize(c.values[k][unit])
	if s.Count == 0 {
		return Figure{}
	}
	return Figure{s, k.Estimated, !s.HasInterval() && c.timed[k] < steadyNs}
}

// Get summarises a cell: as run in full if it was, or else as estimated.
func (c *Cells) Get(k Key, unit Unit) Figure {
	k.Estimated = false
	if f := c.Exactly(k, unit); f.OK() {
		return f
	}
	k.Estimated = true
	return c.Exactly(k, unit)
}

// compareKeys orders cells by what ran, then by size, then by operation.
func compareKeys(a, b Key) int {
	return cmp.Or(
		cmp.Compare(a.Scheme, b.Scheme), cmp.Compare(a.Backend, b.Backend), cmp.Compare(a.Bignum, b.Bignum),
		cmp.Compare(a.Degree, b.Degree), cmp.Compare(a.Threads, b.Threads), cmp.Compare(a.Extra, b.Extra),
		cmp.Compare(a.N, b.N), cmp.Compare(a.Workers, b.Workers), cmp.Compare(a.Transport, b.Transport),
		cmp.Compare(a.Rate, b.Rate), cmp.Compare(a.Requests, b.Requests), cmp.Compare(a.Op, b.Op),
	)
}
