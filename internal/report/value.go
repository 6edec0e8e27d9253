package report

import (
	"cmp"
	"slices"

	"example.com/dcled/results"
)

// A Value is the summary of one cell in one unit, or one derived from such.
type Value struct {
	results.Summary
	Estimated bool
	// Brief means too few samples for an interval, and too little time in them
	// to even out a disturbance.
	Brief bool
}

// steadyNs is the time that samples without an interval need not to be brief.
const steadyNs = 10e9

// OK reports whether the value exists.
func (f Value) OK() bool { return f.Count > 0 }

// Per divides the value by a positive constant.
func (f Value) Per(x float64) Value {
	f.Median, f.Lo, f.Hi = f.Median/x, f.Lo/x, f.Hi/x
	return f
}

// Over divides one value by another. The bounds are the extremes that both
// intervals allow. The result exists only if both do, and g is positive.
func (f Value) Over(g Value) Value {
	if !f.OK() || !g.OK() || g.Lo <= 0 {
		return Value{}
	}
	ratio := results.Summary{Median: f.Median / g.Median, Lo: f.Lo / g.Hi, Hi: f.Hi / g.Lo, Count: min(f.Count, g.Count)}
	return Value{ratio, f.Estimated || g.Estimated, f.Brief || g.Brief}
}

// An index holds the samples of a file by cell.
type index struct {
	// keys lists each cell once, with Estimated unset, in an order that does not
	// depend on the order of measuring.
	keys   []results.Key
	values map[results.Key]map[results.Unit][]float64
	timed  map[results.Key]float64 // nanoseconds in samples that were run in full
}

func newIndex(f *results.File) *index {
	c := &index{values: map[results.Key]map[results.Unit][]float64{}, timed: map[results.Key]float64{}}
	for _, s := range f.Samples {
		k := s.Key.Canonical()
		if c.values[k] == nil {
			c.values[k] = map[results.Unit][]float64{}
			cell := k
			cell.Estimated = false
			c.keys = append(c.keys, cell)
		}
		if !k.Estimated {
			c.timed[k] += float64(float64(s.Iterations) * s.Values[results.NsPerOp])
		}
		for unit, v := range s.Values {
			c.values[k][unit] = append(c.values[k][unit], v)
		}
	}
	slices.SortFunc(c.keys, compareKeys)
	c.keys = slices.Compact(c.keys)
	return c
}

// exactly summarises the samples named k, estimated or not as k says.
func (c *index) exactly(k results.Key, unit results.Unit) Value {
	k = k.Canonical()
	s := results.Summarize(c.values[k][unit])
	if s.Count == 0 {
		return Value{}
	}
	return Value{s, k.Estimated, !s.HasInterval() && c.timed[k] < steadyNs}
}

// get summarises a cell: as run in full if it was, or else as estimated.
func (c *index) get(k results.Key, unit results.Unit) Value {
	k.Estimated = false
	if f := c.exactly(k, unit); f.OK() {
		return f
	}
	k.Estimated = true
	return c.exactly(k, unit)
}

// compareKeys orders cells by what ran, then by size, then by operation.
func compareKeys(a, b results.Key) int {
	return cmp.Or(
		cmp.Compare(a.Scheme, b.Scheme), cmp.Compare(a.Backend, b.Backend), cmp.Compare(a.Bignum, b.Bignum),
		cmp.Compare(a.Degree, b.Degree), cmp.Compare(a.Bits, b.Bits), cmp.Compare(a.Threads, b.Threads), cmp.Compare(a.Extra, b.Extra),
		cmp.Compare(a.N, b.N), cmp.Compare(a.Terms, b.Terms), cmp.Compare(a.Workers, b.Workers), cmp.Compare(a.Transport, b.Transport),
		cmp.Compare(a.Rate, b.Rate), cmp.Compare(a.Requests, b.Requests), cmp.Compare(a.Op, b.Op),
	)
}
