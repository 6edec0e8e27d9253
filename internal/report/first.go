package report

import (
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// IsNew reports whether a cell is a first request, which brings its program.
func IsNew(k results.Key) bool { return k.Program == results.NewProgram }

// IsReused reports whether a cell binds a prepared program to new data.
func IsReused(k results.Key) bool { return k.Program == results.ReusedProgram }

// Repeated returns the cell that differs from k in that its program is prepared.
func Repeated(k results.Key) results.Key {
	k.Program = ""
	return k
}

func (r Selection) firstSection() document.Section {
	first := r.Where(IsNew)
	tables := []table.Table{first.firstTable(), r.Where(IsReused).reusedTable()}
	waits := first.Op(results.Wait).Where(func(k results.Key) bool { return !r.variesLink(k) })
	for _, c := range Distinct(waits, ConditionsOf) {
		tables = append(tables, waits.Waits(c).firstWaitTable())
	}
	return document.Section{
		ID: "first", Title: "First and repeated requests",
		Intro: "A first request brings a new program. Each server decodes and checks the program's bytes, and the client reads " +
			"what it needs of them, inside the timed call. A repeated request names a program that every party has prepared " +
			"beforehand, for the same data. A reused program is prepared too, and each party binds it to the labels of new data inside the timed call. " +
			"The other sections show repeated requests, unless they say otherwise.",
		Tables: table.Finish(tables...),
	}
}

// pairColumns heads the entries of [Selection.pair].
func pairColumns(group string) []table.Column {
	return []table.Column{{Group: group, Name: "repeated"}, {Group: group, Name: "first"}, {Group: group, Name: "ratio"}}
}

// pair shows the time of a cell with a new or a reused program beside that with a prepared one.
func (r Selection) pair(k results.Key) []table.Entry {
	first := r.Value(k, results.NsPerOp)
	again := r.Value(Repeated(k), results.NsPerOp)
	return []table.Entry{table.Figure(again, table.Duration), table.Figure(first, table.Duration), table.Figure(first.Over(again), table.Times)}
}

func (r Selection) firstTable() table.Table {
	t := summaryTable("One request", slices.Concat(table.Named("program size"), pairColumns("Eval"), pairColumns("Dec")))
	for _, k := range Distinct(r.Where(func(k results.Key) bool { return k.Op == results.Eval || k.Op == results.Dec }), withoutOp) {
		eval, dec := k, k
		eval.Op, dec.Op = results.Eval, results.Dec
		t.Add(slices.Concat(r.summaryLabels(Repeated(k)), r.showAll(eval, results.ProgramBytes), r.pair(eval), r.pair(dec))...)
	}
	t.Columns[2].Name = "conditions"
	t.Notes = []string{"The client sends the program to each server. Eval is the time of all servers added up."}
	return t
}

func (r Selection) reusedTable() table.Table {
	columns := func(group string) []table.Column {
		return []table.Column{{Group: group, Name: "repeated"}, {Group: group, Name: "reused"}, {Group: group, Name: "ratio"}}
	}
	t := summaryTable("One request on new data", slices.Concat(columns("Eval"), columns("Dec")))
	for _, k := range Distinct(r.Where(func(k results.Key) bool { return k.Op == results.Eval || k.Op == results.Dec }), withoutOp) {
		t.Add(slices.Concat(r.summaryLabels(Repeated(k)), r.pair(cell.OfOperation(k, results.Eval)), r.pair(cell.OfOperation(k, results.Dec)))...)
	}
	t.Columns[2].Name = "conditions"
	return t
}

func (w Waits) firstWaitTable() table.Table {
	t := table.Table{
		Title:   "Waiting time, repeated and first (" + cell.Describe(Repeated(w.Conditions)) + ")",
		Columns: slices.Concat(subjectColumns(), []table.Column{table.NumberLabel("t")}, pairColumns("mean")),
		Notes:   []string{"New programs come from a pool that is too large for the processor's cache."},
	}
	if !IsLocal(w.Conditions) {
		t.Columns = append(t.Columns, pairColumns("bytes per request")[:2]...)
	}
	for _, k := range w.Keys {
		wire := []table.Entry{w.Show(Repeated(k), results.WireBytes), w.Show(k, results.WireBytes)}
		t.Add(slices.Concat(SubjectOf(k).entries(), []table.Entry{table.Whole(k.Requests)}, w.pair(k), wire)[:len(t.Columns)]...)
	}
	return t
}
