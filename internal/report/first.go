package report

import (
	"slices"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

func isNew(k results.Key) bool { return k.Program == results.NewProgram }

// repeated returns the cell that differs from k in that its program is prepared.
func repeated(k results.Key) results.Key {
	k.Program = ""
	return k
}

func (r selection) firstSection() Section {
	first := r.where(isNew)
	tables := []table.Table{first.firstTable()}
	waits := first.op(results.Wait)
	for _, c := range distinct(waits, conditions) {
		tables = append(tables, waits.sweep(c).firstWaitTable())
	}
	return Section{
		ID: "first", Title: "First and repeated requests",
		Intro: "A first request brings a new program. Each server decodes and checks the program's bytes, and the client reads " +
			"what it needs of them, inside the timed call. A repeated request names a program that every party has prepared " +
			"beforehand. The other sections show repeated requests, unless they say \"new program\".",
		Tables: finish(tables...),
	}
}

// pairColumns heads the entries of [selection.pair].
func pairColumns(group string) []table.Column {
	return []table.Column{{Group: group, Name: "repeated"}, {Group: group, Name: "first"}, {Group: group, Name: "ratio"}}
}

// pair shows the time of a cell with a new program beside that with a prepared one.
func (r selection) pair(k results.Key) []table.Entry {
	first, again := r.cells.get(k, results.NsPerOp), r.cells.get(repeated(k), results.NsPerOp)
	return []table.Entry{entry(again, table.Duration), entry(first, table.Duration), entry(first.Over(again), table.Times)}
}

func (r selection) firstTable() table.Table {
	t := summaryTable("One request", slices.Concat(named("program size"), pairColumns("Eval"), pairColumns("Dec")))
	for _, k := range distinct(r.where(func(k results.Key) bool { return k.Op == results.Eval || k.Op == results.Dec }), withoutOp) {
		eval, dec := k, k
		eval.Op, dec.Op = results.Eval, results.Dec
		t.Add(slices.Concat(summaryLabels(repeated(k)), r.showAll(eval, results.ProgramBytes), r.pair(eval), r.pair(dec))...)
	}
	t.Columns[2].Name = "conditions"
	t.Notes = []string{"The client sends the program to each server. Eval is the time of all servers added up."}
	return t
}

func (w sweep) firstWaitTable() table.Table {
	t := table.Table{
		Title:   "Waiting time, repeated and first (" + describe(repeated(w.conditions)) + ")",
		Columns: slices.Concat(subjectColumns(), []table.Column{numberLabel("t")}, pairColumns("mean")),
		Notes:   []string{"New programs come from a pool that is too large for the processor's cache."},
	}
	if !isLocal(w.conditions) {
		t.Columns = append(t.Columns, pairColumns("bytes per request")[:2]...)
	}
	for _, k := range w.keys {
		wire := []table.Entry{w.show(repeated(k), results.WireBytes), w.show(k, results.WireBytes)}
		t.Add(slices.Concat(subjectOf(k).entries(), []table.Entry{number(k.Requests)}, w.pair(k), wire)[:len(t.Columns)]...)
	}
	return t
}
