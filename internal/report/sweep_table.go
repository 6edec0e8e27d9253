package report

import (
	"slices"
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// ratioTable sets every point of the sweep against the reference.
func (w sweep) ratioTable() table.Table {
	title := "By " + w.along.Label + ": time over that of " + w.reference.name()
	note := "Above 1×, it is slower than " + w.reference.name() + "."
	var compared []results.Key
	for _, k := range w.points().Keys {
		if pair := []results.Key{k, w.referenceFor(k)}; w.spacesNote(pair) != "" {
			compared = append(compared, pair...)
		}
	}
	note += w.spacesNote(compared)
	if !slices.ContainsFunc(w.points().Keys, func(k results.Key) bool { return w.time(w.referenceFor(k)).OK() }) {
		title = "By " + w.along.Label + ": time"
		note = "There are no ratios, since nothing ran beside " + w.reference.name() + " under the same conditions."
	}
	hasFewColumns := w.along == w.colouredBy || len(w.values(w.points())) <= 2
	if w.along == w.reference.Dimension && hasFewColumns {
		return w.pairTable(title, note)
	}
	t := w.gridTable(title, func(k results.Key) table.Entry {
		if w.ratio(k).OK() {
			return Ratio(w.time(k), w.time(w.referenceFor(k)))
		}
		return w.timeEntry(k)
	})
	t.Notes = []string{note + " A time stands where there is no ratio." + w.disputeNote() + w.remark()}
	return t
}

// disputeNote explains the ratios that a busy core has left out, if there are any.
func (w sweep) disputeNote() string {
	if !slices.ContainsFunc(w.points().Keys, func(k results.Key) bool { return w.isDisputed(k, w.referenceFor(k)) }) {
		return ""
	}
	return " No ratio is given where the core was so busy that the times shown and the times as they ran disagree on which is faster."
}

func (w sweep) timeEntry(k results.Key) table.Entry { return Figure(w.time(k), table.Duration) }

// unitNames heads the columns that a table can have beside the time.
var unitNames = map[results.Unit]string{
	results.P50: "p50", results.P99: "p99", results.Throughput: "req/s",
	results.WireBytes: "wire bytes per request", results.ProgramBytes: "program sent",
}

// gridTable returns a table with a row for each line, and a column for each value along the sweep. The given
// units get further columns, at the last value only.
func (w sweep) gridTable(title string, entry func(results.Key) table.Entry, units ...results.Unit) table.Table {
	lines := w.points().groups(w.lineOf)
	values := w.values(w.points())
	t := w.labelledTable(title, Distinct(w.points(), func(k results.Key) results.Key { return w.lineOf(w.spellReference(k)) }))
	addColumn := func(column table.Column, value string, entry func(results.Key) table.Entry) {
		t.Columns = append(t.Columns, column)
		for i, line := range lines {
			shown := table.Plain(table.Missing)
			if points := w.at(line, value).Keys; len(points) > 0 {
				shown = entry(points[0])
			}
			t.Rows[i].Entries = append(t.Rows[i].Entries, shown)
		}
	}
	for i, value := range values {
		addColumn(table.Column{Name: phrase(w.along, value)}, value, entry)
		if i < len(values)-1 {
			continue
		}
		for _, unit := range units {
			column := table.Column{Group: w.where(value), Name: unitNames[unit]}
			addColumn(column, value, func(k results.Key) table.Entry { return w.Show(w.cellOf[k], unit) })
		}
	}
	return t
}

// pairTable returns a table with a row for each point: its time, the reference's time and their ratio. A point
// of the reference gets a row of its own only if no other row shows it.
func (w sweep) pairTable(title, note string, units ...results.Unit) table.Table {
	isCompared := map[results.Key]bool{}
	for _, k := range w.points().Keys {
		isCompared[w.referenceFor(k)] = true
	}
	rows := w.points().Where(func(k results.Key) bool { return !isCompared[k] })
	t := w.labelledTable(title, Distinct(rows, w.spellReference))
	t.Notes = []string{note + w.disputeNote()}
	t.Columns = append(t.Columns, table.Named("time", "reference ("+w.reference.name()+")", "ratio")...)
	for _, unit := range units {
		t.Columns = append(t.Columns, table.Column{Name: unitNames[unit]})
	}
	for i, k := range rows.Keys {
		own, theirs := w.time(k), w.time(w.referenceFor(k))
		times := []table.Entry{Figure(own, table.Duration), Figure(theirs, table.Duration)}
		if w.ratio(k).OK() {
			times = timePair(own, theirs)
		}
		ratio := []table.Entry{Figure(w.ratio(k), table.Times)}
		t.Rows[i].Entries = slices.Concat(t.Rows[i].Entries, times, ratio, w.showAll(w.cellOf[k], units...))
	}
	return t
}

// spellReference writes out a point's value in the reference's dimension, even if that is the default. The
// label of its row would otherwise omit it.
func (w sweep) spellReference(k results.Key) results.Key {
	return w.reference.Spelled(k, w.valueOf(w.reference.Dimension, k))
}

// labelledTable starts a table with a row of labels for each key. Whatever all rows share goes into the title
// instead.
func (w sweep) labelledTable(title string, rows []results.Key) table.Table {
	var shared []string
	if ops := w.only(rows).ops(); len(ops) == 1 {
		shared = append(shared, string(ops[0]))
		for i, k := range rows {
			rows[i] = withoutOp(k)
		}
	}
	for _, d := range w.dimensions {
		if values := Distinct(w.only(rows), d.Of); len(values) == 1 && values[0] != "" && d.Role != cell.Subject {
			shared = append(shared, phrase(d, values[0]))
			for i, k := range rows {
				rows[i] = d.Without(k)
			}
		}
	}
	t := table.Table{
		Title:   strings.TrimSpace(title + " " + table.Parenthesized(strings.Join(shared, ", "))),
		Columns: slices.Concat([]table.Column{table.Label("operation")}, subjectColumns(), []table.Column{table.Label("conditions")}),
	}
	for _, k := range rows {
		t.AddPlain(string(k.Op), k.Scheme, SubjectOf(k).Library(), cell.Describe(k))
	}
	return t
}
