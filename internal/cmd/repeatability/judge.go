package main

import (
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/dcled/internal/paper"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A scorecard is the table of targets.
type scorecard struct {
	table.Table
	missed bool
}

func (s *scorecard) add(what, target, measured string, met bool) {
	s.AddPlain(what, target, measured, map[bool]string{true: "met", false: "MISSED"}[met])
	s.missed = s.missed || !met
}

func percent(x float64) string { return fmt.Sprintf("%.1f%%", 100*x) }

// atMost adds a row with an upper limit. NaN, which means that nothing was measured, misses the
// target.
func (s *scorecard) atMost(what string, limit, x float64) {
	s.add(what, fmt.Sprintf("<= %.0f%%", 100*limit), percent(x), x <= limit)
}

// judge compares every run with every later one, and shows the worst value of each measure.
func judge(profiles, benches []run) (text string, met bool) {
	s := scorecard{Table: table.Table{
		Title:   "Repeatability: the worst over all runs and pairs of runs",
		Columns: []table.Column{table.Label("what"), {Name: "target", Label: true}, {Name: "measured", Label: true}, table.Label("")},
		Notes:   []string{"A gap is the larger of two times over the smaller, less one. dcled report on two of the runs shows every cell."},
	}}
	s.mainClaim(profiles)
	s.table1(profiles)
	evalAndDec := worstGaps(profiles, isOneOf(results.Eval, results.Dec))
	s.atMost(fmt.Sprintf("%d cells of Eval and Dec: gap at the 90th percentile", evalAndDec.Cells), 0.05, evalAndDec.P90)
	allocating := worstGaps(profiles, isOneOf(results.Enc, results.Prepare))
	s.atMost(fmt.Sprintf("%d cells of Enc and Prepare: gap at the median", allocating.Cells), 0.04, allocating.Median)
	s.atMost("ratio of two schemes' waits at one t >= 100: largest gap", 0.15, waitRatioGap(profiles))
	inside := leastInside(profiles)
	s.add("figures inside another run's range", ">= 85%", percent(inside), inside >= 0.85)
	s.lasted("a default run", profiles, 5*time.Minute)
	long := worstGaps(benches, isOneOf(results.Eval))
	s.atMost(fmt.Sprintf("bench, %d long calls: largest gap", long.Cells), 0.04, long.Largest)
	return s.Text(), !s.missed
}

func isOneOf(ops ...results.Op) func(results.Key) bool {
	return func(k results.Key) bool { return slices.Contains(ops, k.Op) }
}

// gap is NaN unless there are two figures or more, all positive.
func gap(figures []float64) float64 {
	if len(figures) < 2 || slices.Min(figures) <= 0 {
		return math.NaN()
	}
	return slices.Max(figures)/slices.Min(figures) - 1
}

func (s *scorecard) mainClaim(runs []run) {
	verdicts := map[document.Verdict]int{}
	ratios := map[stats.Noise][]float64{} // by the state that the run saw
	for _, r := range runs {
		if claims := paper.Claims(r.File); len(claims) > 0 {
			verdicts[claims[0].Verdict()]++
		}
		ratio := paper.MainRatio(r.File)
		ratios[ratio.Noise] = append(ratios[ratio.Noise], ratio.Median)
	}
	alike := max(verdicts[document.Holds], verdicts[document.DoesNotHold])
	s.add("runs that decide the main claim the same way", "all", fmt.Sprintf("%d of %d", alike, len(runs)), alike == len(runs))
	var gaps []float64
	for _, alike := range ratios {
		if len(alike) > 1 {
			gaps = append(gaps, gap(alike))
		}
	}
	s.atMost("main ratio: largest gap among runs that saw the same state", 0.06, largest(gaps))
}

func (s *scorecard) table1(runs []run) {
	var widest float64
	var mostLacking int
	for _, r := range runs {
		spread, ranges, entries := paper.Table1Spread(r.File)
		widest = max(widest, spread)
		mostLacking = max(mostLacking, entries-ranges)
	}
	s.add("entries of Table 1 without a range", "0", fmt.Sprint(mostLacking), mostLacking == 0)
	s.atMost("half-width of the ranges, 90th percentile", 0.06, widest)
}

func (s *scorecard) lasted(what string, runs []run, limit time.Duration) {
	var longest time.Duration
	for _, r := range runs {
		longest = max(longest, r.took)
	}
	if longest > 0 {
		s.add(what, fmt.Sprintf("<= %.0f s", limit.Seconds()), fmt.Sprintf("%.0f s", longest.Seconds()), longest <= limit)
	}
}

// eachPair calls visit with the gaps between every run and every other, in both orders.
func eachPair(runs []run, keep func(results.Key) bool, visit func(report.Gaps)) {
	for i, first := range runs {
		for j, second := range runs {
			if i != j {
				visit(report.GapsBetween(first.File, second.File, keep))
			}
		}
	}
}

func worstGaps(runs []run, keep func(results.Key) bool) (worst report.Gaps) {
	eachPair(runs, keep, func(g report.Gaps) {
		if g.Cells == 0 {
			g.Median = math.NaN()
			g.P90 = math.NaN()
			g.Largest = math.NaN()
		}
		worst = report.Gaps{Cells: g.Cells, Median: max(worst.Median, g.Median), P90: max(worst.P90, g.P90), Largest: max(worst.Largest, g.Largest)}
	})
	return worst
}

// leastInside returns the least share of one run's times of operations that lie inside another's ranges.
func leastInside(runs []run) float64 {
	least := 1.0
	eachPair(runs, isOneOf(results.Enc, results.Prepare, results.Eval, results.Dec), func(g report.Gaps) {
		least = min(least, float64(g.Inside)/float64(g.Ranges))
	})
	return least
}

// waitRatioGap takes every two bursts that differ only in what ran, and returns the largest gap
// between the runs' ratios of their mean waits.
func waitRatioGap(runs []run) float64 {
	waits := make([]map[results.Key]float64, len(runs))
	for i, r := range runs {
		waits[i] = meanWaits(r.File)
	}
	conditions := func(k results.Key) results.Key {
		k.Scheme = ""
		k.Backend = ""
		k.Bignum = ""
		return k
	}
	var gaps []float64
	for a := range waits[0] {
		for b := range waits[0] {
			if a == b || conditions(a) != conditions(b) {
				continue
			}
			var ratios []float64
			for _, wait := range waits {
				ratios = append(ratios, wait[a]/wait[b])
			}
			gaps = append(gaps, gap(ratios))
		}
	}
	return largest(gaps)
}

// largest is NaN if there are no gaps.
func largest(gaps []float64) float64 {
	if gaps == nil {
		return math.NaN()
	}
	return slices.Max(gaps)
}

// meanWaits returns the figure of each burst of 100 requests or more, estimated or not.
func meanWaits(f *results.File) map[results.Key]float64 {
	waits := map[results.Key]float64{}
	for _, k := range f.Keys() {
		cell := k
		cell.Estimated = false
		superseded := k.Estimated && f.Summary(cell, results.NsPerOp).Count > 0
		if k.Op == results.Wait && k.Requests >= 100 && !superseded {
			waits[cell] = f.Summary(k, results.NsPerOp).Median
		}
	}
	return waits
}
