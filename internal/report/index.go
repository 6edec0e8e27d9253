package report

import (
	"cmp"
	"slices"

	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// An index holds the samples of a file by cell. A cell is one thing measured, and a [results.Key]
// names it.
type index struct {
	// keys lists each cell once, with Estimated unset, in an order that does not
	// depend on the order of measuring.
	keys    []results.Key
	samples map[results.Key]stats.Cell
	level   stats.Level
}

func newIndex(f *results.File) *index {
	c := &index{samples: map[results.Key]stats.Cell{}}
	for _, s := range f.Samples {
		k := s.Key.Canonical()
		cell := c.samples[k]
		cell.Lines = append(cell.Lines, s.Values)
		cell.Estimated = k.Estimated
		if !k.Estimated {
			cell.TimedNs += float64(float64(s.Iterations) * s.Values[results.NsPerOp])
		}
		c.samples[k] = cell
		c.level.Observe(s.Values)
	}
	for k := range c.samples {
		k.Estimated = false
		c.keys = append(c.keys, k)
	}
	slices.SortFunc(c.keys, compareKeys)
	c.keys = slices.Compact(c.keys)
	return c
}

// exactly summarises the samples named k, estimated or not as k says.
func (c *index) exactly(k results.Key, unit results.Unit) stats.Value {
	return c.samples[k.Canonical()].Value(unit, c.level)
}

// get summarises a cell: as run in full if it was, or else as estimated.
func (c *index) get(k results.Key, unit results.Unit) stats.Value {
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
		cmp.Compare(a.Degree, b.Degree), cmp.Compare(a.Bits, b.Bits), cmp.Compare(a.Threads, b.Threads), cmp.Compare(a.Program, b.Program), cmp.Compare(a.Extra, b.Extra),
		cmp.Compare(a.N, b.N), cmp.Compare(a.Terms, b.Terms), cmp.Compare(a.Workers, b.Workers), cmp.Compare(a.Transport, b.Transport),
		cmp.Compare(a.Rate, b.Rate), cmp.Compare(a.Requests, b.Requests), cmp.Compare(a.Op, b.Op),
	)
}
