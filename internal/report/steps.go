package report

import (
	"fmt"
	"slices"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func (r Selection) stepSection() document.Section {
	return document.Section{ID: "parts", Title: "The steps of each back end", Tables: []table.Table{r.stepTable()}}
}

// stepTable shows how fast each step runs: in cycles per product, and in bytes per second beside the speed of
// just reading that much memory.
func (r Selection) stepTable() table.Table {
	t := summaryTable("Steps", table.Named("time", "cycles per product", "bytes per second", "reading alone"))
	t.Columns = slices.Insert(t.Columns, 0, table.Label("step"))
	t.Notes = []string{"The bytes are those of the elements that a step reads and writes, as encoded. " +
		`"Reading alone" is how fast the machine reads that many bytes if it does nothing else with them. It was measured beside each sample.`}
	perSecond := func(bytes float64) string { return table.Bytes(bytes) + "/s" }
	for _, op := range cell.Steps() {
		for _, k := range r.Op(op).Keys {
			speed := func(time results.Unit) table.Entry {
				return table.Plain(table.Marked(inverse(1e9*r.Value(k, results.StepBytes).Median, r.Value(k, time)), perSecond))
			}
			t.Add(slices.Concat([]table.Entry{table.Plain(string(op))}, r.summaryLabels(k), []table.Entry{
				r.Show(k, results.NsPerOp), table.Plain(table.Marked(r.cyclesPerProduct(k), table.Number)),
				speed(results.NsPerOp), speed(results.ReadNs),
			})...)
		}
	}
	return t
}

// inverse divides a number by a measured value. It is empty if either is missing.
func inverse(x float64, v stats.Value) stats.Value {
	if x == 0 || v.Lo <= 0 {
		return stats.Value{}
	}
	return stats.Derived(x/v.Median, x/v.Hi, x/v.Lo, v, v)
}

func (r Selection) cyclesPerProduct(k results.Key) stats.Value {
	products := r.Value(k, results.Products).Median
	mhz := r.Value(k, results.ClockMHz).Median
	if products == 0 || mhz == 0 {
		return stats.Value{}
	}
	return r.Value(k, results.NsPerOp).Per(products * 1000 / mhz)
}

// mostly is the share of an operation's time that one cause must take before the report names it as the limit.
// Memory and the multiplier work side by side, so with a smaller share, faster memory would gain little.
const mostly = 0.6

// bounds says what limits the speed of a scheme on one back end, given its Eval: memory, the multiplier or the
// PRF. It works that out from the times of the steps, and is empty if the run lacks those. The steps match only
// the work of the paper's schemes, on one thread and a prepared dense program, so it is empty for anything else
// too.
func (g ranking) bounds(eval results.Key) string {
	scheme := g.Scheme(eval.Scheme)
	if eval.Scheme != catalog.DefaultScheme(2, scheme.Verifiable) || eval.Terms > 0 || cell.Shape.Of(eval) != "" || eval.Threads > 1 || eval.Program != "" {
		return ""
	}
	time := func(op results.Op) stats.Value { return g.time(eval, eval.Scheme, op) }
	percent := func(share float64) string { return table.Count(100*share) + "%" }
	matVec := cell.OfOperation(eval, results.MatVec)
	reading := g.Value(matVec, results.ReadNs)
	if !reading.OK() || !time(results.Eval).OK() {
		return ""
	}
	share := float64(scheme.Servers) * reading.Median / time(results.Eval).Median // each server reads the matrix once
	bound := "the multiplier"
	if share >= mostly {
		bound = "memory"
	}
	text := fmt.Sprintf("On %s, %s bounds Eval: just reading the program would take %s of its time, and a product takes %s cycles.",
		g.name(eval), bound, percent(share), table.Marked(g.cyclesPerProduct(matVec), table.Number))

	enc := time(results.Masks).Over(time(results.Enc))
	dec := time(results.Masks).Over(time(results.Dec)).Per(2) // Dec derives only one of the two masks
	if !enc.OK() || !dec.OK() || scheme.Verifiable {          // tags take more of the PRF than Masks does
		return text
	}
	bounded := map[[2]bool]string{{true, true}: "both", {true, false}: "Enc", {false, true}: "Dec", {false, false}: "neither"}
	return text + fmt.Sprintf(" The PRF takes %s of Enc and %s of Dec, and so bounds %s.",
		percent(enc.Median), percent(dec.Median), bounded[[2]bool{enc.Median >= mostly, dec.Median >= mostly}])
}
