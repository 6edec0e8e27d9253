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
	tables := []table.Table{first.requestTable("One request", "first"), r.Where(IsReused).requestTable("One request on new data", "reused")}
	waits := first.Op(results.Wait).Where(func(k results.Key) bool { return !r.variesLink(k) })
	for _, c := range Distinct(waits, ConditionsOf) {
		tables = append(tables, waits.Waits(c).firstWaitTable())
	}
	return document.Section{
		ID: "first", Title: "What does a new program cost?",
		Intro:  "In a first request each server decodes and checks the program's bytes, and the client reads what it needs of them, inside the timed call.",
		Tables: table.Present(tables...),
	}
}

// pairColumns heads the entries of [Selection.pair].
func pairColumns(group, kind string) []table.Column {
	return []table.Column{{Group: group, Name: "repeated"}, {Group: group, Name: kind}, {Group: group, Name: "ratio"}}
}

// pair shows the time of a cell with a new or a reused program beside that with a prepared one.
func (r Selection) pair(k results.Key) []table.Entry {
	first := r.Value(k, results.NsPerOp)
	again := r.Value(Repeated(k), results.NsPerOp)
	return []table.Entry{table.Figure(again, table.Duration), table.Figure(first, table.Duration), table.Figure(first.Over(again), table.Times)}
}

// requestTable sets the selected kind of request beside a repeated one.
func (r Selection) requestTable(title, kind string) table.Table {
	t := summaryTable(title, slices.Concat(table.Named("program sent"), pairColumns("Eval", kind), pairColumns("Dec", kind)))
	for _, k := range Distinct(r.Where(func(k results.Key) bool { return k.Op == results.Eval || k.Op == results.Dec }), withoutOp) {
		eval := cell.OfOperation(k, results.Eval)
		dec := cell.OfOperation(k, results.Dec)
		t.Add(slices.Concat(r.summaryLabels(Repeated(k)), r.showAll(eval, results.ProgramBytes), r.pair(eval), r.pair(dec))...)
	}
	t.Columns[2].Name = "conditions"
	return t
}

func (w Waits) firstWaitTable() table.Table {
	t := table.Table{
		Title:   "Waiting time, repeated and first (" + cell.Describe(Repeated(w.Conditions)) + ")",
		Columns: slices.Concat(subjectColumns(), []table.Column{table.NumberLabel("t")}, pairColumns("mean", "first")),
		Notes:   []string{"New programs come from a pool that is too large for the processor's cache."},
	}
	if !IsLocal(w.Conditions) {
		t.Columns = append(t.Columns, pairColumns("bytes per request", "first")[:2]...)
	}
	for _, k := range w.Keys {
		wire := []table.Entry{w.Show(Repeated(k), results.WireBytes), w.Show(k, results.WireBytes)}
		t.Add(slices.Concat(SubjectOf(k).entries(), []table.Entry{table.Whole(k.Requests)}, w.pair(k), wire)[:len(t.Columns)]...)
	}
	return t
}
