package report

import (
	"cmp"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func isWaiting(k results.Key) bool { return k.Op == results.Wait || k.Op == results.Load }

// isOneServer reports whether a cell is one server's part of an Eval.
func isOneServer(k results.Key) bool {
	return k.Op != results.Eval && strings.HasPrefix(string(k.Op), string(results.Eval))
}

const cellDefinition = "A cell is one thing measured: one operation of one scheme, on one back end and at one size."

func (r selection) cellSection() Section {
	return Section{
		ID: "cells", Title: "Every cell",
		Intro: cellDefinition + " KeyGen makes a key, Prepare lays a program out in memory, Enc encrypts all n inputs, " +
			"Eval is the time of all servers added up, and Dec is the client's decryption.",
		Tables: r.summary(),
	}
}

// summary shows every cell, whatever was measured.
func (r selection) summary() []table.Table {
	times := r.where(func(k results.Key) bool { return !isWaiting(k) })
	tables := []table.Table{
		times.where(func(k results.Key) bool { return !isOneServer(k) }).timeSummary("Time"),
		times.where(func(k results.Key) bool { return !isOneServer(k) && r.recordsNoise(k) }).noiseSummary(),
		times.where(isOneServer).timeSummary("Eval at each server"),
		times.sizeSummary(),
	}
	for _, c := range distinct(r.where(isWaiting), conditions) {
		tables = append(tables, r.sweep(c).summary())
	}
	if tables = finish(tables...); len(tables) > 0 {
		last := &tables[len(tables)-1]
		last.Notes = append(last.Notes, r.howToRead())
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

func summaryLabels(k results.Key) []table.Entry {
	return append(subjectOf(k).entries(), table.Plain(describe(k)))
}

// ops lists the operations in the order in which a request needs them, and then any others.
func (r selection) ops() []results.Op {
	order := []results.Op{results.KeyGen, results.Prepare, results.Enc, results.Eval, results.Dec, results.Wait, results.Load}
	rank := func(op results.Op) int { return slices.Index(append(order, op), op) }
	ops := distinct(r, func(k results.Key) results.Op { return k.Op })
	slices.SortFunc(ops, func(a, b results.Op) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a, b)) })
	return ops
}

func (r selection) timeSummary(heading string) table.Table {
	return r.byOperation(heading, func(k results.Key) table.Entry { return r.show(k, results.NsPerOp) })
}

func (r selection) recordsNoise(k results.Key) bool { return r.cells.get(k, results.AsRan).OK() }

func (r selection) noiseSummary() table.Table {
	t := r.byOperation("Time as it ran", r.showAsRan)
	t.Notes = []string{"A time as it ran is the mean over all moments, even those when other work slowed the core down. " +
		"The percentage is the share of that time in which the core was quiet, that is, free of other work."}
	return t
}

func (r selection) showAsRan(k results.Key) table.Entry {
	f := r.cells.get(k, results.NsPerOp)
	if f.Noise == stats.Unknown {
		return table.Plain(missing)
	}
	return table.Entry{Text: strings.TrimSuffix(entry(f.AsRan(), table.Duration).Text, busyMark), Note: parenthesized(r.quietShare(k))}
}

// quietShare is empty for a file that does not say.
func (r selection) quietShare(k results.Key) string {
	k.Estimated = r.cells.get(k, results.NsPerOp).Estimated
	if shares := r.cells.samples[k].Column(results.QuietPercent); len(shares) > 0 {
		return table.Count(stats.Mean(shares).Median) + "%"
	}
	return ""
}

// howToRead says what the run's times are.
func (r selection) howToRead() string {
	if !slices.ContainsFunc(r.keys, r.recordsNoise) {
		return "Times are medians. ± gives the 95% interval, if there are at least 6 samples."
	}
	text := "Times of operations are medians over the moments when the core was quiet (free of other work)"
	if mhz := r.median(results.ClockMHz); mhz > 0 {
		text += ", converted to a clock speed of " + table.Count(mhz) + " MHz"
	}
	return text + ". ± gives the range: the 95% interval, widened to allow for differences between runs and for moments that may have been busy."
}

// median is that of a unit over all cells, or 0 if none has it.
func (r selection) median(unit results.Unit) float64 {
	var values []float64
	for _, k := range r.keys {
		if f := r.cells.get(k, unit); f.OK() {
			values = append(values, f.Median)
		}
	}
	return results.Summarize(values).Median
}

func (r selection) byOperation(heading string, show func(results.Key) table.Entry) table.Table {
	t, ops := summaryTable(heading, nil), r.ops()
	for _, op := range ops {
		t.Columns = append(t.Columns, named(string(op))...)
	}
	for _, k := range distinct(r, withoutOp) {
		row := summaryLabels(k)
		for _, k.Op = range ops {
			row = append(row, show(k))
		}
		t.Add(row...)
	}
	return t
}

func (r selection) sizeSummary() table.Table {
	t := summaryTable("Sizes and allocations", named("stored per input", "public keys", "answer size", "Eval allocs"))
	for _, k := range distinct(r, withoutOp) {
		enc, eval := k, k
		enc.Op, eval.Op = results.Enc, results.Eval
		row := append(r.showAll(enc, results.ShareBytes, results.KeyBytes), r.showAll(eval, results.AnswerBytes, results.AllocsPerOp)...)
		if slices.ContainsFunc(row, isPresent) {
			t.Add(append(summaryLabels(k), row...)...)
		}
	}
	return t
}

func (w sweep) summary() table.Table {
	t := summaryTable("Waiting time ("+describe(w.conditions)+")", named("mean", "p50", "p99", "req/s"))
	units := []results.Unit{results.NsPerOp, results.P50, results.P99, results.Throughput}
	if !isLocal(w.conditions) {
		t.Columns, units = append(t.Columns, named("bytes per request")...), append(units, results.WireBytes)
	}
	if slices.ContainsFunc(w.keys, func(k results.Key) bool { return w.quietShare(k) != "" }) {
		t.Columns = append(t.Columns, named("quiet")...)
		t.Notes = []string{"Waits include any moments when other work slowed the cores down. The last column is the share of the cores that were free of other work just before."}
	}
	for _, k := range w.keys {
		label := subjectOf(k).in(results.Key{Requests: k.Requests, Rate: k.Rate})
		t.Add(slices.Concat(summaryLabels(label), w.showAll(k, units...), []table.Entry{table.Plain(w.quietShare(k))})[:len(t.Columns)]...)
	}
	return t
}
