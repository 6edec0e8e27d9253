package report

import (
	"math"
	"slices"

	"example.com/dcled/results"
)

// Gaps says how far the times of one run are from those of another. A gap is how much
// longer the longer of two times is, as a fraction of the shorter.
type Gaps struct {
	Cells                int     // that both runs have
	Ratio                float64 // the median of the second run's times over the first's, like for like
	Median, P90, Largest float64 // of the gaps
	// Quiet counts the cells with a quiet time in both runs, and QuietP90 is of their gaps.
	Quiet    int
	QuietP90 float64
	// Intervals counts the cells that have one in the first run, and Inside those
	// of them whose time in the second run lies within it.
	Intervals, Inside int
}

// GapsBetween compares the chosen cells of two runs.
func GapsBetween(first, second *results.File, keep func(results.Key) bool) Gaps {
	return gapsBetween(selectAll(first), selectAll(second).where(keep))
}

func gapsBetween(first, second selection) (g Gaps) {
	var ratios, gaps, quietGaps []float64
	for _, k := range second.keys {
		a, b := first.cells.get(k, results.NsPerOp), second.cells.get(k, results.NsPerOp)
		if a.noise == unknown || b.noise == unknown { // one run has only times as they ran
			a, b = a.asRan(), b.asRan()
		}
		if a.Median <= 0 || b.Median <= 0 {
			continue
		}
		ratios, gaps = append(ratios, b.Over(a).Median), append(gaps, max(a.Median/b.Median, b.Median/a.Median)-1)
		if a.noise == quiet && b.noise == quiet {
			quietGaps = append(quietGaps, gaps[len(gaps)-1])
		}
		if a.HasInterval() {
			if g.Intervals++; a.Lo <= b.Median && b.Median <= a.Hi {
				g.Inside++
			}
		}
	}
	if g.Cells = len(gaps); g.Cells > 0 {
		g.Ratio, g.Median, g.P90, g.Largest = results.Summarize(ratios).Median, results.Summarize(gaps).Median, p90(gaps), slices.Max(gaps)
	}
	if g.Quiet = len(quietGaps); g.Quiet > 0 {
		g.QuietP90 = p90(quietGaps)
	}
	return g
}

// p90 is the 90th percentile of some values, by nearest rank.
func p90(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[int(math.Ceil(0.9*float64(len(values))))-1]
}

// Table1Spread returns the 90th percentile of the half-widths of Table 1's intervals,
// relative to their medians, with how many of how many entries have an interval.
func Table1Spread(f *results.File) (spread float64, intervals, entries int) {
	r := selectAll(f)
	var spreads []float64
	seen := map[results.Key]bool{}
	for _, v := range r.evaluations().views() {
		for _, s := range v.subjects() {
			for _, op := range table1Ops(s) {
				for _, n := range r.rows(v) {
					if t := r.time(s, op, n); t.HasInterval() && t.Median > 0 && !seen[s.key(op, n)] {
						spreads = append(spreads, (t.Hi-t.Lo)/2/t.Median)
					}
					seen[s.key(op, n)] = true
				}
			}
		}
	}
	if len(spreads) == 0 {
		return 0, 0, len(seen)
	}
	return p90(spreads), len(spreads), len(seen)
}
