package report

import (
	"cmp"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

func isWaiting(k results.Key) bool { return k.Op == results.Wait || k.Op == results.Load }

// isOneServer reports whether a cell is one server's part of an Eval.
func isOneServer(k results.Key) bool {
	return k.Op != results.Eval && strings.HasPrefix(string(k.Op), string(results.Eval))
}

func (r selection) cellSection() Section {
	return Section{
		ID: "cells", Title: "Every cell",
		Intro: "A cell is one operation of one scheme, on one back end and at one size. " +
			"Enc covers all n inputs, and Eval is the time of all servers added up.",
		Tables: r.summary(),
	}
}

// summary shows every cell, whatever was measured.
func (r selection) summary() []table.Table {
	times := r.where(func(k results.Key) bool { return !isWaiting(k) })
	tables := []table.Table{
		times.where(func(k results.Key) bool { return !isOneServer(k) }).timeSummary("Time"),
		times.where(isOneServer).timeSummary("Eval at each server"),
		times.sizeSummary(),
	}
	for _, c := range distinct(r.where(isWaiting), conditions) {
		tables = append(tables, r.sweep(c).summary())
	}
	if tables = finish(tables...); len(tables) > 0 {
		last := &tables[len(tables)-1]
		last.Notes = append(last.Notes, "Medians; ± is the 95% interval, which needs 6 samples.")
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
	t, ops := summaryTable(heading, nil), r.ops()
	for _, op := range ops {
		t.Columns = append(t.Columns, named(string(op))...)
	}
	for _, k := range distinct(r, withoutOp) {
		row := summaryLabels(k)
		for _, k.Op = range ops {
			row = append(row, r.show(k, results.NsPerOp))
		}
		t.Add(row...)
	}
	return t
}

func (r selection) sizeSummary() table.Table {
	t := summaryTable("Sizes and allocations", named("stored/input", "public keys", "answers", "Eval allocs"))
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
		t.Columns, units = append(t.Columns, named("wire/req")...), append(units, results.WireBytes)
	}
	for _, k := range w.keys {
		label := subjectOf(k).in(results.Key{Requests: k.Requests, Rate: k.Rate})
		t.Add(append(summaryLabels(label), w.showAll(k, units...)...)...)
	}
	return t
}
