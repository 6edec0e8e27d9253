package paper

import (
	"math"
	"slices"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// crossoverTable finds the n at which the Dec of the paper's schemes takes as long as the baselines'.
func crossoverTable(r report.Selection) table.Table {
	t := table.Table{
		Title:   "The n from which 2S-DCED's client is the faster",
		Columns: append([]table.Column{table.Label("")}, pairingColumns()...),
		Notes:   []string{"Each n is interpolated between the two nearest ones. With ~, it rests on an estimate or lies beyond the largest n measured."},
	}
	for _, v := range allViews(r.Evaluations()) {
		row := v.pairings(table.Plain(v.title), func(s, baseline report.Subject) table.Entry {
			return report.Figure(measuredCrossover(r, s, baseline), formatSize)
		})
		if slices.ContainsFunc(row[1:], table.IsPresent) {
			t.Add(row...)
		}
	}
	if len(t.Rows) > 0 {
		published := func(scheme string) table.Entry {
			return table.Plain(table.Figure(publishedCrossover(scheme), formatSize).Text)
		}
		t.Rows = append(t.Rows, table.Row{Aside: true, Entries: []table.Entry{table.Plain("from the paper's Table 1"), published(dcled), {}, published(vdcled)}})
	}
	return t
}

func formatSize(n float64) string { return table.Count(table.Round(n, 3)) }

// measuredCrossover finds the n at which the Dec of s takes as long as the baseline's. The baseline's
// Dec does not depend on n, so its time at its largest n stands for every n.
func measuredCrossover(r report.Selection, s, baseline report.Subject) stats.Value {
	decs := decryptions(r)
	theirs := r.Time(baseline, results.Dec, largestShared(decs, baseline))
	return crossover(chart.Line("", "", decs.Of(s).Sizes(), func(n int) stats.Value { return r.Time(s, results.Dec, n).Over(theirs) }).Points)
}

func publishedCrossover(scheme string) stats.Value {
	theirs := published(joyeLibert, results.Dec, slices.Max(table1Sizes))
	return crossover(chart.Line("", "", table1Sizes, func(n int) stats.Value { return published(scheme, results.Dec, n).Over(theirs) }).Points)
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
