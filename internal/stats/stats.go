// Package stats turns the samples of a cell into a figure with a range, and sets two figures
// against each other like for like. Reports and dcled compare share it.
//
// Its results are the same on every processor: it uses no logarithm or power, and a product is
// rounded with float64() before it enters a sum, which forbids a fused multiply-add.
package stats

import (
	"math"
	"slices"

	"example.com/dcled/results"
)

// A Value sums up the samples of one cell in one unit, or is derived from such values. Its zero
// value stands for a cell without samples.
type Value struct {
	// Summary has the figure in its field Median. If Ranged is set, another run's figure should lie
	// from Lo to Hi. Otherwise they are only the least and the greatest sample.
	results.Summary
	Ranged    bool
	Estimated bool
	// Brief means that there is no range, and that the samples took too little time to even out
	// a disturbance.
	Brief bool
	Noise Noise
	// Paired means that the value is a ratio of times that were taken in turns, and has the range of those pairs.
	Paired bool

	// held means that the time is from a file of an earlier release, which stopped long calls while the core was busy.
	held  bool
	asRan *Value // the same value over all moments, quiet or busy; nil if it is that already
	pairs *pairs // the samples that were taken in turns with those of other cells; nil if none were
}

// Noise says whether other work on the machine may have slowed a time down.
type Noise int

// The kinds of noise. A value that is derived from several has the greatest.
const (
	Unknown Noise = iota // the file does not say, so the time includes any busy moments
	Quiet                // the time comes only from moments when nothing slowed the core down
	Busy                 // the cell never had enough quiet moments, or the value is of times as they ran
)

// MaxSlowdown is about the most by which a busy core lengthens a time.
const MaxSlowdown = 2

// mostlyMixed is the mixed share, in percent, from which a held call's time is much as it ran.
const mostlyMixed = 70

// These factors widen the range of a time, each way.
const (
	// All samples of a run share that hour's load on the caches and the memory, which the probe
	// does not see. So they agree better with each other than with another run's.
	betweenRuns = 1.02
	// With too few samples for an interval, their extremes stand in for it. This is how far single
	// quiet samples scatter.
	fewSamples = 1.05
	// Cells that were not paired met different moments, and a busy core slows different code unequally.
	// So a ratio of their times as they ran can be off by a third. Each of the two bears half of that.
	unequalSlowdown = 1.155
)

const (
	// LeastForRange is the fewest samples whose extremes make a range. A call that was watched throughout
	// needs no second sample, since its mixed share bounds its error.
	LeastForRange = 3
	// steadyNs is the total time from which samples without a range no longer count as brief.
	steadyNs = 10e9
)

// A Cell is the samples of one thing measured.
type Cell struct {
	Lines     []results.Values
	Estimated bool
	TimedNs   float64 // the length of all timed calls together; 0 for an estimate
}

// Column returns the values of the lines that have the unit.
func (c Cell) Column(unit results.Unit) []float64 {
	var values []float64
	for _, line := range c.Lines {
		if x, ok := line[unit]; ok {
			values = append(values, x)
		}
	}
	return values
}

// Value sums up the cell in one unit. The level is that of the cell's run.
func (c Cell) Value(unit results.Unit, level Level) Value {
	s := results.Summarize(c.Column(unit))
	if s.Count == 0 {
		return Value{}
	}
	v := Value{Summary: s, Ranged: s.HasInterval(), Estimated: c.Estimated}
	v.Brief = !v.Ranged && c.TimedNs < steadyNs
	if unit != results.NsPerOp || len(c.Column(results.AsRan)) == 0 {
		return v
	}
	return c.time(v, level)
}

// time completes the value of a cell whose lines say how quiet the core was.
func (c Cell) time(v Value, level Level) Value {
	quiet := 0
	var doubts []float64 // for each line, the share of its time in which the core may have been busy
	for _, line := range c.Lines {
		mixed, watched := line[results.MixedPercent]
		isQuiet := level.isQuiet(line)
		if isQuiet {
			quiet++
		} else if !watched {
			mixed = 100
		}
		doubts = append(doubts, min(mixed, 100)/100)
	}
	watchedLines := len(c.Column(results.MixedPercent))
	heldLines := watchedLines - len(c.Column(results.Pieces))
	doubt := results.Summarize(doubts).Median
	v.held = 2*heldLines > len(c.Lines) && 100*doubt < mostlyMixed

	ran := v
	ran.Noise = Busy
	ran.Summary = Mean(c.Column(results.AsRan))
	ran.widen(unequalSlowdown)
	ran.pairs = c.pairs(results.AsRan, func(results.Values) bool { return true })
	v.pairs = c.pairs(results.NsPerOp, level.isQuiet)

	v.Noise = Busy
	if 2*quiet > len(c.Lines) { // then the median is quiet too
		v.Noise = Quiet
		v.Brief = false
	}
	switch {
	case v.Ranged:
		v.Lo *= leastShare(doubt)
		v.widen(betweenRuns)
	case watchedLines == len(c.Lines) || v.Count >= LeastForRange:
		v.Ranged, v.Brief = true, false
		for i, line := range c.Lines {
			v.Lo = min(v.Lo, line[results.NsPerOp]*leastShare(doubts[i]))
		}
		v.widen(fewSamples)
	}
	ran.Ranged = v.Ranged
	ran.Brief = ran.Brief && !v.Ranged
	v.asRan = &ran
	return v
}

// leastShare returns the least part of a time that the same work would take on a quiet core. That is if
// the core was as slow as it gets for the whole share of the time that is in doubt.
func leastShare(doubt float64) float64 { return 1 - float64(doubt*(1-1.0/MaxSlowdown)) }

func (v *Value) widen(factor float64) {
	v.Lo /= factor
	v.Hi *= factor
}

// Mean sums up some values by their mean, which it puts in the field Median. A long call averages
// over quiet and busy moments, so it compares with the mean of short calls, not with their median.
func Mean(values []float64) results.Summary {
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
		s.Lo = max(s.Median-reach, slices.Min(values))
		s.Hi = s.Median + reach
	}
	return s
}

// Exact returns a number that is not a measurement of ours, such as one that the paper gives.
func Exact(x float64) Value { return Value{Summary: results.Summarize([]float64{x})} }

// OK reports whether the value exists.
func (v Value) OK() bool { return v.Count > 0 }

// Percentile returns a percentile of some values, by nearest rank.
func Percentile(values []float64, percent int) float64 {
	return slices.Sorted(slices.Values(values))[Rank(percent, len(values))]
}

// Rank returns the index of a percentile among count sorted values. The waits in all result files go by
// this nearest rank. The quantiles of go-moremath interpolate instead, so with them the median wait in
// a burst of ten would seem up to a tenth longer than in an earlier file.
func Rank(percent, count int) int { return (percent*count+99)/100 - 1 }
