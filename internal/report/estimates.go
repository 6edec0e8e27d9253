package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// estimateTarget is the error, in percent, that an estimate aims to stay within. The report counts those that
// do.
const estimateTarget = 15

// estimateTable has the measurements that were both estimated and run in full.
func (r Selection) estimateTable() table.Table {
	t := table.Table{
		Title:   "How good the estimates are",
		Columns: append(append(subjectColumns(), table.Label("measurement")), table.Named("estimate", "in full", "error")...),
	}
	near := 0
	for _, k := range r.Keys {
		estimate, full := r.bothWays(k)
		ratio := estimate.Over(full)
		if !ratio.OK() {
			continue
		}
		if math.Abs(ratio.Median-1)*100 <= estimateTarget {
			near++
		}
		ratio.Estimated = false // the error is measured, so it has no mark of an estimate
		gap := table.Marked(ratio, signedError)
		measurement := table.Plain(string(k.Op) + ", " + cell.Describe(k))
		t.Add(slices.Concat(SubjectOf(k).entries(), []table.Entry{measurement}, timePair(estimate, full), []table.Entry{table.Plain(gap)})...)
	}
	t.Notes = []string{fmt.Sprintf("%d of %d estimates are within %d%% of the full run, which the rest of the report uses.", near, len(t.Rows), estimateTarget)}
	return t
}

func (r Selection) bothWays(k results.Key) (estimate, full stats.Value) {
	full = r.Exactly(k, results.NsPerOp)
	k.Estimated = true
	return r.Exactly(k, results.NsPerOp), full
}

func signedError(ratio float64) string { return fmt.Sprintf("%+.1f%%", (ratio-1)*100) }

// WaitsNote returns the note that goes under a plot of waits; drawn is the cells in the plot. For each curve
// with an estimate, the note gives the error against the largest real burst, which may be at a smaller n. It
// also explains the mark of a CPU quota, if a wait has it.
func (r Selection) WaitsNote(drawn Selection) (note string) {
	var gaps []string
	checked, smaller := false, false
	for _, s := range drawn.Subjects() {
		curve := drawn.Of(s).Keys
		if !slices.ContainsFunc(curve, func(k results.Key) bool { return r.Value(k, results.NsPerOp).Estimated }) {
			continue
		}
		checks := r.Where(func(k results.Key) bool {
			estimate, full := r.bothWays(k)
			atPoint := k
			atPoint.N = curve[0].N
			atPoint.Requests = curve[0].Requests
			return atPoint == curve[0] && k.N <= atPoint.N && estimate.Over(full).OK()
		})
		if len(checks.Keys) == 0 {
			gaps = append(gaps, r.Title(s.Scheme)+" not checked")
			continue
		}
		k := slices.MaxFunc(checks.Keys, func(a, b results.Key) int { return cmp.Or(a.N-b.N, a.Requests-b.Requests) })
		estimate, full := r.bothWays(k)
		gap := fmt.Sprintf("%s %s at t = %d", r.Title(s.Scheme), signedError(estimate.Over(full).Median), k.Requests)
		if k.N < curve[0].N {
			gap += fmt.Sprintf(", n = %d", k.N)
			smaller = true
		}
		gaps = append(gaps, gap)
		checked = true
	}
	if checked {
		note = "Error of the estimates against a real burst: " + strings.Join(gaps, "; ") + "."
	} else if gaps != nil {
		note = "These estimates were not checked against a real burst."
	}
	if smaller {
		note += " A smaller n stands in where a real burst would take too long."
	}
	return strings.TrimSpace(note + drawn.quotaNote())
}
