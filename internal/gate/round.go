package gate

import (
	"slices"

	"example.com/dcled/internal/gate/worker"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/results"
)

// A round is what one pair of workers found for a cell.
type round struct {
	times      [2]float64 // of one call on each side, at the gauge's clock speed
	quiet      [2]int     // the quiet slices that each comes from; 0 if it comes from all
	iterations int        // of a slice
	exact      [2]results.Values
}

// summarize gives each side the time of one of its fastest slices: of the quiet ones, if
// both sides have enough of those.
//
// That is lower than the time that dcled bench reports, and far steadier. Interrupts,
// cold caches and changes of the clock speed only ever add time, and the probe misses
// many of them. Both sides get the same number of slices, so neither gains by it.
func (r *round) summarize(g *quiet.Gauge, timed [2][]worker.Slice) {
	var calm [2][]worker.Slice
	for side, all := range timed {
		calm[side] = slices.DeleteFunc(slices.Clone(all), func(s worker.Slice) bool { return !g.Quiet(quiet.Slice{Ratio: s.Ratio}) })
	}
	if min(len(calm[base]), len(calm[changed])) >= max(2, len(timed[base])/4) {
		timed, r.quiet = calm, [2]int{len(calm[base]), len(calm[changed])}
	}
	for side, all := range timed {
		times := make([]float64, len(all))
		for i, s := range all {
			times[i] = g.Steady(quiet.Slice{Cycle: s.Cycle}, s.Ns)
		}
		slices.Sort(times)
		r.times[side] = times[min(1, len(times)/6)] // the very fastest may owe that to a misread clock speed
	}
}
