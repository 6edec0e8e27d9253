package report

import (
	"cmp"
	"math"
	"slices"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/results"
)

// A Value summarises the samples of one cell in one unit, or is derived from such
// summaries. A cell is one thing measured, and a [results.Key] names it.
type Value struct {
	results.Summary
	Estimated bool
	// Brief means that there are too few samples for an interval, and that they
	// took too little time to even out a disturbance.
	Brief bool

	noise    noise
	ranBrief bool
	ran      results.Summary // the same value over all moments, quiet or busy
}

// noise says whether other work on the machine may have slowed a time down.
type noise int

const (
	unknown noise = iota // the file does not say, so the time includes any busy moments
	quiet                // the time comes only from moments when nothing slowed the core down
	busy                 // the cell never had enough quiet slices, or the ratio is of times as they ran
)

// steadyNs is the total time from which samples without an interval no longer count as brief.
const steadyNs = 10e9

// OK reports whether the value exists.
func (f Value) OK() bool { return f.Count > 0 }

// Per divides the value by a positive constant.
func (f Value) Per(x float64) Value {
	for _, s := range []*results.Summary{&f.Summary, &f.ran} {
		s.Median, s.Lo, s.Hi = s.Median/x, s.Lo/x, s.Hi/x
	}
	return f
}

// asRan returns the value over all slices, quiet or not.
func (f Value) asRan() Value {
	if f.noise != unknown {
		f.Summary, f.Brief, f.noise = f.ran, f.ranBrief, busy
	}
	return f
}

// likeForLike returns two values as they are if both are quiet, and otherwise both as they ran.
// A long call takes in the busy moments, so setting it against a quiet time would flatter the shorter one.
func likeForLike(f, g Value) (Value, Value) {
	if f.noise != quiet || g.noise != quiet {
		return f.asRan(), g.asRan()
	}
	return f, g
}

// Minus subtracts g from f, which must be like for like. Its interval spans the extremes that theirs allow.
func (f Value) Minus(g Value) Value {
	return Value{
		Summary:   results.Summary{Median: f.Median - g.Median, Lo: f.Lo - g.Hi, Hi: f.Hi - g.Lo, Count: min(f.Count, g.Count)},
		Estimated: f.Estimated || g.Estimated, noise: max(f.noise, g.noise),
	}
}

// Over divides one value by another, like for like.
//
// The bounds are the extremes that both intervals allow. The result exists only if
// both values do, and g is positive.
func (f Value) Over(g Value) Value {
	f, g = likeForLike(f, g)
	if !f.OK() || !g.OK() || g.Lo <= 0 {
		return Value{}
	}
	return Value{
		Summary: divide(f.Summary, g.Summary), ran: divide(f.asRan().Summary, g.asRan().Summary),
		Estimated: f.Estimated || g.Estimated, Brief: f.Brief || g.Brief, ranBrief: f.ranBrief || g.ranBrief,
		noise: max(f.noise, g.noise),
	}
}

func divide(a, b results.Summary) results.Summary {
	if b.Lo <= 0 {
		return results.Summary{}
	}
	return results.Summary{Median: a.Median / b.Median, Lo: a.Lo / b.Hi, Hi: a.Hi / b.Lo, Count: min(a.Count, b.Count)}
}

// An index holds the samples of a file by cell.
type index struct {
	// keys lists each cell once, with Estimated unset, in an order that does not
	// depend on the order of measuring.
	keys   []results.Key
	values map[results.Key]map[results.Unit][]float64
	level  benchlog.QuietLevel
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
		c.level.Observe(s.Values[results.QuietSlices], s.Values[results.ProbeRatio])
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
	f := Value{Summary: s, Estimated: k.Estimated, Brief: !s.HasInterval() && c.timed[k] < steadyNs}
	if ran := c.values[k][results.AsRan]; unit == results.NsPerOp && len(ran) > 0 {
		f.noise, f.ran = c.noiseOf(k), mean(ran)
		f.ranBrief, f.Brief = f.Brief, f.Brief && f.noise != quiet
		if f.HasInterval() {
			f.Lo, f.Hi = f.Lo/betweenRuns, f.Hi*betweenRuns
		}
	}
	return f
}

// betweenRuns widens the interval of an operation's time each way. All samples of a run
// share that hour's load on the caches and the memory, which the probe does not
// see, so they agree better with each other than with another run's.
const betweenRuns = 1.02

// mean summarises times as they ran, and puts their mean in the field Median. A long call
// averages over quiet and busy moments, so it compares with the mean of short calls, not their median.
func mean(values []float64) results.Summary {
	s := results.Summarize(values)
	var sum, squares float64
	for _, x := range values {
		sum += x
	}
	n := float64(len(values))
	s.Median = sum / n
	for _, x := range values {
		squares += float64((x - s.Median) * (x - s.Median))
	}
	if s.HasInterval() {
		const student = 2.57 // for 95% at 6 samples, and on the safe side beyond
		reach := float64(student * math.Sqrt(squares/(n-1)/n))
		s.Lo, s.Hi = max(s.Median-reach, slices.Min(values)), s.Median+reach
	}
	return s
}

// noiseOf says whether the cell named k has a quiet time.
func (c *index) noiseOf(k results.Key) noise {
	v := c.values[k]
	if c.level.MostlyQuiet(len(v[results.NsPerOp]), v[results.QuietSlices], v[results.ProbeRatio]) {
		return quiet
	}
	return busy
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
		cmp.Compare(a.Degree, b.Degree), cmp.Compare(a.Bits, b.Bits), cmp.Compare(a.Threads, b.Threads), cmp.Compare(a.Program, b.Program), cmp.Compare(a.Extra, b.Extra),
		cmp.Compare(a.N, b.N), cmp.Compare(a.Terms, b.Terms), cmp.Compare(a.Workers, b.Workers), cmp.Compare(a.Transport, b.Transport),
		cmp.Compare(a.Rate, b.Rate), cmp.Compare(a.Requests, b.Requests), cmp.Compare(a.Op, b.Op),
	)
}
