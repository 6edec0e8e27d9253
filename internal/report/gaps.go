package report

import (
	"slices"

	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// Gaps says how far the times of one run are from those of another. A gap is how much longer the longer of two
// times is, as a fraction of the shorter. It compares quiet times if both runs have one, and otherwise the
// times as they ran.
type Gaps struct {
	Cells                int     // that both runs have
	Ratio                float64 // the median of the second run's times over the first's
	Median, P90, Largest float64 // of the gaps
	// Ranges counts the cells that have a range in the first run. Inside counts those of them whose time in the
	// second run lies within that range.
	Ranges, Inside int
}

// GapsBetween compares the chosen cells of two runs.
func GapsBetween(first, second *results.File, keep func(results.Key) bool) Gaps {
	return gapsBetween(Select(first), Select(second).Where(keep))
}

func gapsBetween(first, second Selection) (g Gaps) {
	var ratios, gaps []float64
	for _, k := range second.Keys {
		a, b := stats.LikeForLike(first.Value(k, results.NsPerOp), second.Value(k, results.NsPerOp))
		if a.Median <= 0 || b.Median <= 0 {
			continue
		}
		ratio := b.Median / a.Median
		ratios = append(ratios, ratio)
		gaps = append(gaps, max(ratio, 1/ratio)-1)
		if a.Ranged {
			g.Ranges++
		}
		if a.Ranged && a.Lo <= b.Median && b.Median <= a.Hi {
			g.Inside++
		}
	}
	g.Cells = len(gaps)
	if g.Cells > 0 {
		g.Ratio = results.Summarize(ratios).Median
		g.Median = results.Summarize(gaps).Median
		g.P90 = stats.Percentile(gaps, 90)
		g.Largest = slices.Max(gaps)
	}
	return g
}
