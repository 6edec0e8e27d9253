package quiet

import (
	"cmp"
	"math"
	"slices"
	"time"

	"example.com/dcled/results"
)

// A Tally collects the slices of one cell, and makes samples of them.
type Tally struct{ slices []entry }

type entry struct {
	Slice
	ns    float64 // per call
	calls int
	parts []time.Duration
}

// Add adds a slice that held the given number of calls. If the slice was joined from parts, such as one for
// each server, parts are their lengths.
func (t *Tally) Add(s Slice, calls int, parts ...time.Duration) {
	t.slices = append(t.slices, entry{s, float64(s.Elapsed) / float64(calls), calls, parts})
}

// A Sample summarizes some slices of a cell.
type Sample struct {
	// Ns is the time of one call in the median quiet slice, at the fixed clock speed. If Slices is 0
	// there were too few quiet slices, and Ns comes from the least busy ones.
	Ns     float64
	Slices int
	// Noise orders the samples that are not quiet, from the least busy up.
	Noise float64

	Ran   float64 // the mean time of a call over quiet and busy slices, not converted
	Share float64 // the share of the time that was quiet, from 0 to 1
	Calls int

	// These describe the slice that Ns comes from.
	Pieces int
	Mixed  float64
	Parts  []time.Duration

	level, cycle float64 // copied from the gauge; cycle is 0 if Ns is not converted
}

// Close makes a sample of the slices that were added since the last call of Close. There must be at least one.
func (t *Tally) Close(g *Gauge) Sample {
	all := t.slices
	t.slices = nil
	s := Sample{level: g.level.found, cycle: g.cycle}
	s.Ran, s.Share = asItRan(g, all)
	for _, e := range all {
		s.Calls += e.calls
		if g.Quiet(e.Slice) {
			s.Slices++
		}
	}

	// In a busy period, a single slice that looks quiet was usually disturbed between its two probes. So a
	// quiet sample needs three quiet slices, or an eighth of its slices if that is fewer.
	eighth := (len(all) + 7) / 8
	enough := min(eighth, 3)

	// The figure is the median of the quiet slices or, with too few, of the least busy ones.
	slices.SortStableFunc(all, func(a, b entry) int { return cmp.Compare(g.noise(a.Slice), g.noise(b.Slice)) })
	chosen := all[:max(s.Slices, enough)]
	if s.Slices < enough {
		s.Slices = 0
		s.Noise = g.noise(chosen[enough-1].Slice)
	}

	steady := func(e entry) float64 { return g.Steady(e.Slice, e.ns) }
	slices.SortFunc(chosen, func(a, b entry) int { return cmp.Compare(steady(a), steady(b)) })
	median := chosen[(len(chosen)-1)/2]
	s.Ns = steady(median)
	s.Parts = median.parts
	s.Pieces = median.Pieces
	s.Mixed = median.Mixed
	return s
}

// noise returns a number by which slices can be sorted, from the least busy up. It is 0 for a quiet slice.
func (g *Gauge) noise(s Slice) float64 {
	switch {
	case g.Quiet(s):
		return 0
	case s.Disturbed:
		const afterAllOthers = 100
		return afterAllOthers + s.Ratio
	}
	return max(s.Ratio, g.level.found*tolerance) + s.Mixed
}

// asItRan returns the mean time of a call, and the share of the time that was quiet. It leaves out the slices
// that followed a search for a quiet core, unless there are no others. They would make the machine look quieter
// than it was.
func asItRan(g *Gauge, all []entry) (ns, quietShare float64) {
	blind := slices.DeleteFunc(slices.Clone(all), func(e entry) bool { return e.Sought })
	if len(blind) == 0 {
		blind = all
	}
	var calls, elapsed, quiet float64
	for _, e := range blind {
		calls += float64(e.calls)
		elapsed += float64(e.Ran)
		if e.Pieces > 0 {
			quiet += float64(e.QuietRan)
		} else if g.Quiet(e.Slice) {
			quiet += float64(e.Ran)
		}
	}
	return elapsed / calls, quiet / max(elapsed, 1)
}

// Scaled returns the sample with its times multiplied by a factor.
func (s Sample) Scaled(factor float64) Sample {
	s.Ns, s.Ran = s.Ns*factor, s.Ran*factor
	return s
}

// Line returns the sample as a line of a result file.
func (s Sample) Line(key results.Key) results.Sample {
	values := results.Values{
		results.NsPerOp: s.Ns, results.AsRan: s.Ran,
		results.QuietSlices: float64(s.Slices), results.QuietPercent: math.Round(100 * s.Share), results.ProbeRatio: s.level,
	}
	if s.Pieces > 0 {
		values[results.Pieces] = float64(s.Pieces)
		values[results.MixedPercent] = math.Round(1000*s.Mixed) / 10
	}
	if s.cycle > 0 {
		values[results.ClockMHz] = math.Round(1000 / s.cycle)
	}
	return results.Sample{Key: key, Iterations: s.Calls, Values: values}
}
