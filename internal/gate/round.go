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
	quiet      [2]int     // the number of calls in a slice
	iterations int        // of a slice
	exact      [2]results.Values
}

// summarize gives each side the time of one of its fastest slices. It uses only the slices from a quiet core
// (see package quiet), if both sides have enough of them.
//
// That time is lower than the one that dcled bench reports, and far steadier. Interrupts, cold caches and
// changes of the clock speed only ever add time, and package quiet misses many of them. Both sides run the same
// number of slices, so the choice favours neither.
func (r *round) summarize(g *quiet.Gauge, timed [2][]worker.Slice) {
	var quietSlices [2][]worker.Slice
	for side, all := range timed {
		quietSlices[side] = slices.DeleteFunc(slices.Clone(all), func(s worker.Slice) bool { return !g.Quiet(quiet.Slice{Ratio: s.Ratio}) })
	}
	if min(len(quietSlices[base]), len(quietSlices[changed])) >= max(2, len(timed[base])/4) {
		timed = quietSlices
		r.quiet = [2]int{len(quietSlices[base]), len(quietSlices[changed])}
	}
	for side, all := range timed {
		times := make([]float64, len(all))
		for i, s := range all {
			times[i] = g.Steady(quiet.Slice{Cycle: s.Cycle}, s.Ns)
		}
		slices.Sort(times)
		// With six slices or more, take the second fastest. The fastest of many may come from a misread clock
		// speed.
		r.times[side] = times[min(1, len(times)/6)]
	}
}
