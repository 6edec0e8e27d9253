package main

import (
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/dcled/internal/report"
	"example.com/dcled/internal/report/table"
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
	isOperation := func(k results.Key) bool { return k.Op == results.Enc || k.Op == results.Eval || k.Op == results.Dec }

	g, inside := worstGaps(profiles, isOperation)
	s.atMost(fmt.Sprintf("default, %d cells of Enc, Eval and Dec: median gap", g.Cells), 0.03, g.Median)
	s.atMost("the same, 90th percentile", 0.08, g.P90)
	s.AddPlain(fmt.Sprintf("the same, of the %d that were quiet in both runs", g.Quiet), "", percent(g.QuietP90))
	s.add("times inside the earlier run's interval", ">= 85%", percent(inside), inside >= 0.85)
	spread, fewest, entries := 0.0, math.MaxInt, 0
	for _, r := range profiles {
		own, intervals, all := report.Table1Spread(r.File)
		if intervals == 0 {
			own = math.NaN()
		}
		spread, fewest, entries = max(spread, own), min(fewest, intervals), all
	}
	s.atMost(fmt.Sprintf("half-width in Table 1 (%d of %d have one), 90th percentile", fewest, entries), 0.08, spread)
	s.atMost("Prepare of plain, dcled and vdcled: largest gap", 0.1, prepareGap(profiles))
	flips := flips(profiles)
	s.add(fmt.Sprintf("verdicts that differ among %d runs", len(profiles)), "0", fmt.Sprint(flips), flips == 0)

	g, _ = worstGaps(profiles, func(k results.Key) bool { return k.Op == results.Wait && k.Requests >= 100 })
	s.atMost(fmt.Sprintf("%d mean waits at t >= 100: median gap", g.Cells), 0.1, g.Median)
	s.atMost("the same, largest gap", 0.1, g.Largest)
	s.lasted("a default run", profiles, 6*time.Minute)

	g, _ = worstGaps(benches, isOperation)
	s.atMost(fmt.Sprintf("bench, %d cells: median gap", g.Cells), 0.03, g.Median)
	s.atMost("the same, 90th percentile", 0.08, g.P90)
	s.AddPlain(fmt.Sprintf("the same, of the %d that were quiet in both runs", g.Quiet), "", percent(g.QuietP90))
	s.lasted("a bench run", benches, time.Minute)
	return s.Text(), !s.missed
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

// worstGaps also returns the least share of times inside the earlier run's interval.
func worstGaps(runs []run, keep func(results.Key) bool) (worst report.Gaps, inside float64) {
	inside, worst.Quiet = 1, math.MaxInt
	for i, first := range runs {
		for _, second := range runs[i+1:] {
			g := report.GapsBetween(first.File, second.File, keep)
			if g.Cells == 0 {
				g.Median, g.P90, g.Largest = math.NaN(), math.NaN(), math.NaN()
			}
			worst = report.Gaps{
				Cells: g.Cells, Median: max(worst.Median, g.Median), P90: max(worst.P90, g.P90), Largest: max(worst.Largest, g.Largest),
				Quiet: min(worst.Quiet, g.Quiet), QuietP90: max(worst.QuietP90, g.QuietP90),
			}
			inside = min(inside, float64(g.Inside)/float64(g.Intervals))
		}
	}
	return worst, inside
}

// prepareGap compares three schemes that run the very same code in Prepare.
func prepareGap(runs []run) (gap float64) {
	for _, r := range runs {
		var times []float64
		for _, scheme := range []string{"plain", "dcled", "vdcled"} {
			times = append(times, r.Summary(results.Key{Op: results.Prepare, Scheme: scheme, Backend: r.Header.Auto, N: 1000}, results.NsPerOp).Median)
		}
		gap = max(gap, slices.Max(times)/slices.Min(times)-1)
	}
	return gap
}

// flips counts the checks of the paper's claims whose verdict is not the same in all runs.
func flips(runs []run) (count int) {
	verdicts := map[[3]int][]report.Verdict{} // by claim, case and subject
	for _, r := range runs {
		for i, claim := range report.New(r.File).Claims() {
			for j, row := range claim.Cases {
				for k, check := range row.Checks {
					verdicts[[3]int{i, j, k}] = append(verdicts[[3]int{i, j, k}], check.Verdict)
				}
			}
		}
	}
	for _, all := range verdicts {
		if len(slices.Compact(all)) > 1 {
			count++
		}
	}
	return count
}
