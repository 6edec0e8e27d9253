package quiet

import (
	"cmp"
	"math"
	"slices"
	"time"

	"example.com/dcled/results"
)

// A Tally collects the slices of one cell, and makes samples of them.
type Tally struct {
	slices []entry
	// busy sums the slices of the busy samples since the last quiet one. Most busy samples are
	// dropped, so the next quiet sample includes them in its time as it ran.
	busy totals
}

type entry struct {
	Slice
	ns    float64 // per call
	calls int
	parts []time.Duration
}

type totals struct{ ns, calls, elapsed, quiet float64 }

func (t *totals) add(u totals) {
	t.ns, t.calls, t.elapsed, t.quiet = t.ns+u.ns, t.calls+u.calls, t.elapsed+u.elapsed, t.quiet+u.quiet
}

// Add adds a slice with the given number of calls, and the lengths of its parts if it has any.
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
	Share float64 // of the time that was quiet, from 0 to 1
	Calls int
	Parts []time.Duration // of the median slice

	level, cycle float64 // the gauge's; cycle is 0 if Ns is not converted
}

// Close makes a sample of the slices added since the last one, of which there must
// be some.
func (t *Tally) Close(g *Gauge) Sample {
	noise := func(e entry) float64 {
		switch {
		case g.Quiet(e.Slice):
			return 0
		case e.Disturbed:
			return 100 + e.Ratio
		}
		return max(e.Ratio, g.level.found*tolerance)
	}
	var all totals
	s := Sample{level: g.level.found, cycle: g.cycle}
	// Slices at moments chosen for being quiet would make the machine look quieter than it was. So
	// the time as it ran leaves them out, if there are others.
	blind := slices.ContainsFunc(t.slices, func(e entry) bool { return !e.Sought })
	for _, e := range t.slices {
		own := totals{ns: e.ns * float64(e.calls), calls: float64(e.calls), elapsed: float64(e.Elapsed)}
		if s.Calls += e.calls; g.Quiet(e.Slice) {
			own.quiet, s.Slices = own.elapsed, s.Slices+1
		}
		if !blind || !e.Sought {
			all.add(own)
		}
	}
	// In a busy period, a single slice that looks quiet was usually disturbed between its two
	// probes.
	enough := min((len(t.slices)+7)/8, 3)
	slices.SortStableFunc(t.slices, func(a, b entry) int { return cmp.Compare(noise(a), noise(b)) })
	chosen := t.slices[:max(s.Slices, enough)]
	if s.Slices >= enough {
		all.add(t.busy)
		t.busy = totals{}
	} else {
		t.busy.add(all)
		s.Slices, s.Noise = 0, noise(chosen[enough-1])
	}
	slices.SortFunc(chosen, func(a, b entry) int { return cmp.Compare(g.Steady(a.Slice, a.ns), g.Steady(b.Slice, b.ns)) })
	median := chosen[(len(chosen)-1)/2]
	s.Ns, s.Ran, s.Share = g.Steady(median.Slice, median.ns), all.ns/all.calls, all.quiet/max(all.elapsed, 1)
	s.Parts = median.parts
	t.slices = nil
	return s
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
	if s.cycle > 0 {
		values[results.ClockMHz] = math.Round(1000 / s.cycle)
	}
	return results.Sample{Key: key, Iterations: s.Calls, Values: values}
}
