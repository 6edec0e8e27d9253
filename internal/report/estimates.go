package report

import (
	"fmt"
	"math"
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// estimateTarget is how far, in percent, an estimate should be from a full run.
const estimateTarget = 15

// estimateTable has the measurements that were both estimated and run in full.
func (r Selection) estimateTable() table.Table {
	t := table.Table{
		Title:   "How good the estimates are",
		Columns: append(append(subjectColumns(), table.Label("measurement")), table.Named("estimate", "in full", "error")...),
	}
	near := 0
	for _, k := range r.Keys {
		full := r.Exactly(k, results.NsPerOp)
		k.Estimated = true
		estimate := r.Exactly(k, results.NsPerOp)
		ratio := estimate.Over(full)
		if !ratio.OK() {
			continue
		}
		percent := (ratio.Median - 1) * 100
		if math.Abs(percent) <= estimateTarget {
			near++
		}
		ratio.Estimated = false // the error is measured, so it has no mark of an estimate
		gap := table.Marked(ratio, func(float64) string { return fmt.Sprintf("%+.1f%%", percent) })
		measurement := table.Plain(string(k.Op) + ", " + cell.Describe(k))
		t.Add(slices.Concat(SubjectOf(k).entries(), []table.Entry{measurement}, timePair(estimate, full), []table.Entry{table.Plain(gap)})...)
	}
	t.Notes = []string{fmt.Sprintf("%d of %d estimates are within %d%% of the full run, which the rest of the report uses.", near, len(t.Rows), estimateTarget)}
	return t
}
