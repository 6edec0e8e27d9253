package paper

import (
	"fmt"
	"math"
	"slices"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// winnerTable divides the Dec of the paper's schemes by the baselines', and finds the n at which they are equal.
func winnerTable(r report.Selection, views []view) table.Table {
	t := table.Table{
		Title:   "The client's time (Dec), divided by that of 2S-DCED's client",
		Columns: append([]table.Column{table.Label("view"), table.NumberLabel("n")}, pairingColumns()...),
		Notes: []string{"Below 1×, the paper's scheme is faster. The crossover is the n at which both take the same time. " +
			"It is interpolated between the two nearest n. With ~, it rests on an estimate or lies beyond the largest n measured."},
	}
	for _, v := range views {
		var rows [][]table.Entry
		for _, n := range rowSizes(r, v) {
			rows = append(rows, v.pairings(table.Whole(n), func(s, baseline report.Subject) table.Entry {
				return table.Figure(r.Time(s, results.Dec, n).Over(r.Time(baseline, results.Dec, n)), table.Times)
			}))
		}
		table.AddGroup(&t, v.title, append(rows, v.pairings(table.Plain("crossover"), func(s, baseline report.Subject) table.Entry {
			return table.Figure(measuredCrossover(r, s, baseline), formatSize)
		})))
	}
	if len(views) > 0 && views[0].id != tunedID {
		t.Notes = append(t.Notes, fmt.Sprintf("From the paper's Table 1, the crossovers are %s for 2S-DCLED and %s for 2S-VDCLED.",
			table.Figure(publishedCrossover(dcled), formatSize).Text, table.Figure(publishedCrossover(vdcled), formatSize).Text))
	}
	return t
}

func formatSize(n float64) string { return table.Count(table.Round(n, 3)) }

// measuredCrossover finds the n at which the Dec of s takes as long as the baseline's. The baseline's
// Dec does not depend on n, so its time at its largest n stands for every n.
func measuredCrossover(r report.Selection, s, baseline report.Subject) stats.Value {
	decs := decryptions(r)
	theirs := r.Time(baseline, results.Dec, largestShared(decs, baseline))
	return crossover(chart.Line(chart.AnyLook, "", decs.Of(s).Sizes(), func(n int) stats.Value { return r.Time(s, results.Dec, n).Over(theirs) }).Points)
}

func publishedCrossover(scheme string) stats.Value {
	theirs := published(joyeLibert, results.Dec, slices.Max(table1Sizes))
	return crossover(chart.Line(chart.AnyLook, "", table1Sizes, func(n int) stats.Value { return published(scheme, results.Dec, n).Over(theirs) }).Points)
}

// crossover finds the n at which a ratio that starts under 1 reaches 1. Dec is
// close to linear in the number of terms, so it interpolates between the two nearest
// points by their numbers of terms. Its bounds come from those points' bounds.
func crossover(ratios []chart.Point) stats.Value {
	if len(ratios) < 2 || ratios[0].Median >= 1 {
		return stats.Value{}
	}
	i := slices.IndexFunc(ratios, func(p chart.Point) bool { return p.Median >= 1 })
	extrapolated := i < 0
	if extrapolated {
		i = len(ratios) - 1
	}
	a := ratios[i-1]
	b := ratios[i]
	if b.Median <= a.Median {
		return stats.Value{}
	}
	from, to := report.DenseTerms(int(a.X), 2), report.DenseTerms(int(b.X), 2)
	reach := func(level float64) float64 {
		count := from + float64((to-from)*((level-a.Median)/(b.Median-a.Median)))
		return (math.Sqrt(float64(8*max(count, 1))+1) - 3) / 2 // the inverse of terms
	}
	lo, hi := reach(min(a.Median/a.Hi, b.Median/b.Hi)), reach(max(a.Median/a.Lo, b.Median/b.Lo))
	n := stats.Derived(reach(1), lo, hi, a.Value, b.Value)
	n.Estimated = n.Estimated || extrapolated
	return n
}
