package report

import (
	"cmp"
	"slices"
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func isWaiting(k results.Key) bool {
	return k.Op == results.Wait || k.Op == results.Load || k.Op == results.Store
}

// isOneServer reports whether a cell is one server's part of an Eval.
func isOneServer(k results.Key) bool {
	return k.Op != results.Eval && strings.HasPrefix(string(k.Op), string(results.Eval))
}

const cellDefinition = "A cell is one thing measured: one operation of one scheme, on one back end and at one size."

// summary shows every cell, whatever was measured.
func (r Selection) summary() []table.Table {
	times := r.Where(func(k results.Key) bool { return !isWaiting(k) })
	tables := []table.Table{
		times.Where(func(k results.Key) bool { return !isOneServer(k) }).timeSummary("Time"),
		times.Where(func(k results.Key) bool { return !isOneServer(k) && r.RecordsNoise(k) }).noiseSummary(),
		times.Where(isOneServer).timeSummary("Eval at each server"),
		times.sizeSummary(),
		times.stepTable(),
	}
	for _, c := range Distinct(r.Where(isWaiting), ConditionsOf) {
		tables = append(tables, r.Waits(c).summary())
	}
	tables = table.Present(tables...)
	if len(tables) > 0 {
		last := &tables[len(tables)-1]
		last.Notes = append(last.Notes, r.HowToRead())
	}
	return tables
}

func withoutOp(k results.Key) results.Key {
	k.Op = ""
	return k
}

func summaryTable(heading string, columns []table.Column) table.Table {
	return table.Table{Title: heading, Columns: slices.Concat(subjectColumns(), []table.Column{table.Label("")}, columns)}
}

func (r Selection) summaryLabels(k results.Key) []table.Entry {
	return append(SubjectOf(k).entries(), table.Plain(cell.Describe(r.spell(k))))
}

// ops lists the operations in the order in which a request needs them, and then any others.
func (r Selection) ops() []results.Op {
	order := []results.Op{results.KeyGen, results.Prepare, results.Enc, results.Tabulate, results.Eval, results.Dec, results.Store, results.Wait, results.Load}
	order = append(order, cell.Steps()...)
	rank := func(op results.Op) int { return slices.Index(append(order, op), op) }
	ops := Distinct(r, func(k results.Key) results.Op { return k.Op })
	slices.SortFunc(ops, func(a, b results.Op) int { return cmp.Or(rank(a)-rank(b), len(a)-len(b), cmp.Compare(a, b)) }) // Eval10 after Eval9
	return ops
}

func (r Selection) timeSummary(heading string) table.Table {
	return r.byOperation(heading, func(k results.Key) table.Entry { return r.Show(k, results.NsPerOp) })
}

// RecordsNoise reports whether a cell's lines say how quiet the core was.
func (r Selection) RecordsNoise(k results.Key) bool { return r.Value(k, results.AsRan).OK() }

func (r Selection) noiseSummary() table.Table {
	t := r.byOperation("Time as it ran", r.showAsRan)
	t.Notes = []string{"A time as it ran is the mean over all moments, even those when other work slowed the core down. " +
		"The percentage is the share of that time in which the core was quiet, that is, free of other work."}
	return t
}

func (r Selection) showAsRan(k results.Key) table.Entry {
	f := r.Value(k, results.NsPerOp)
	if f.Noise == stats.Unknown {
		return table.Plain(table.Missing)
	}
	asRan := f.AsRan()
	asRan.Noise = stats.Unknown // the note says how busy it was, so it needs no mark
	return table.Entry{Text: table.Marked(asRan, table.Duration), Note: table.Parenthesized(r.QuietShare(k))}
}

// QuietShare returns the percentage of a cell's time in which the core was quiet. It is empty for a file that does not say.
func (r Selection) QuietShare(k results.Key) string {
	k.Estimated = r.Value(k, results.NsPerOp).Estimated
	if shares := r.samples[k].Column(results.QuietPercent); len(shares) > 0 {
		return table.Count(stats.Mean(shares).Median) + "%"
	}
	return ""
}

// HowToRead says what the run's times are.
func (r Selection) HowToRead() string {
	if !slices.ContainsFunc(r.Keys, r.RecordsNoise) {
		return "Times are medians. ± gives the 95% interval, if there are at least 6 samples."
	}
	text := "Times of operations are medians over the moments when the core was quiet (free of other work)"
	if mhz := r.Median(results.ClockMHz); mhz > 0 {
		text += ", converted to a clock speed of " + table.Count(mhz) + " MHz"
	}
	return text + ". For such a time, ± gives the range in which another run's time should lie. With 6 samples or more, it starts as the 95% interval of the median. " +
		"With fewer, even with a single long call, it starts as the span of the samples. " +
		"It is then widened for differences between runs, and for moments that may have been busy. The range of a wait describes only this run."
}

// Median returns the median of a unit over all selected cells, or 0 if none has it.
func (r Selection) Median(unit results.Unit) float64 {
	var values []float64
	for _, k := range r.Keys {
		if f := r.Value(k, unit); f.OK() {
			values = append(values, f.Median)
		}
	}
	return results.Summarize(values).Median
}

func (r Selection) byOperation(heading string, show func(results.Key) table.Entry) table.Table {
	t := summaryTable(heading, nil)
	ops := r.ops()
	for _, op := range ops {
		t.Columns = append(t.Columns, table.Named(string(op))...)
	}
	for _, k := range Distinct(r, withoutOp) {
		row := r.summaryLabels(k)
		for _, k.Op = range ops {
			shown := table.Plain(table.Missing)
			if k.Op.HasScheme() == (k.Scheme != "") { // a step without a scheme has a row of its own
				shown = show(k)
			}
			row = append(row, shown)
		}
		t.Add(row...)
	}
	return t
}

func (r Selection) sizeSummary() table.Table {
	t := summaryTable("Sizes and allocations", table.Named("stored per input", "public keys", "answer size", "Eval allocs"))
	for _, k := range Distinct(r, withoutOp) {
		enc, eval := k, k
		enc.Op, eval.Op = results.Enc, results.Eval
		row := append(r.showAll(enc, results.ShareBytes, results.KeyBytes), r.showAll(eval, results.AnswerBytes, results.AllocsPerOp)...)
		if slices.ContainsFunc(row, table.IsPresent) {
			t.Add(append(r.summaryLabels(k), row...)...)
		}
	}
	return t
}

func (w Waits) summary() table.Table {
	title := "Waiting time"
	columns := table.Named("mean", "p50", "p99", "req/s")
	units := []results.Unit{results.NsPerOp, results.P50, results.P99, results.Throughput}
	traffic := "bytes per request"
	if w.Conditions.Op == results.Store { // a single upload has no percentiles and no rate
		title = "Waiting time to encrypt and upload"
		columns = table.Named("time")
		units = []results.Unit{results.NsPerOp}
		traffic = "bytes"
	}
	t := summaryTable(title+" ("+cell.Describe(w.Conditions)+")", columns)
	if !IsLocal(w.Conditions) {
		t.Columns = append(t.Columns, table.Named(traffic)...)
		units = append(units, results.WireBytes)
	}
	if slices.ContainsFunc(w.Keys, func(k results.Key) bool { return w.QuietShare(k) != "" }) {
		t.Columns = append(t.Columns, table.Named("quiet")...)
		t.Notes = []string{"Waits include any moments when other work slowed the cores down. The last column is the share of the cores that were free of other work just before."}
	}
	for _, k := range w.Keys {
		label := SubjectOf(k).In(results.Key{Requests: k.Requests, Rate: k.Rate})
		t.Add(slices.Concat(SubjectOf(k).entries(), []table.Entry{table.Plain(cell.Describe(label))}, w.showAll(k, units...), []table.Entry{table.Plain(w.QuietShare(k))})[:len(t.Columns)]...)
	}
	return t
}
