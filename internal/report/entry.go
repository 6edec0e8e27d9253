package report

import (
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

const (
	missing      = "–"
	estimateMark = "~"
	busyMark     = "†"
)

// entry shows a value, marked if it is an estimate or not quiet, with its interval.
func entry(f stats.Value, format func(float64) string) table.Entry {
	if !f.OK() {
		return table.Plain(missing)
	}
	c := table.Plain(format(f.Median))
	if f.Ranged {
		c.Note = table.Reach(f.Summary)
	}
	if f.Estimated {
		c.Text = estimateMark + c.Text
	}
	if f.Noise == stats.Busy {
		c.Text += busyMark
	}
	return c
}

// show is the table entry for one unit of one cell of the file.
func (r selection) show(k results.Key, unit results.Unit) table.Entry {
	f := r.cells.get(k, unit)
	if unit == results.AnswerBytes {
		f.Estimated = false // a part of a program has an answer of the same size
	}
	return entry(f, table.Formatter(unit))
}

func number(n int) table.Entry { return table.Plain(strconv.Itoa(n)) }

// numberLabel is a leading column of numbers.
func numberLabel(name string) table.Column { return table.Column{Name: name, Label: true} }

// columns heads one column for each value, such as "n = 10".
func columns(group, variable string, values []int) []table.Column {
	var list []table.Column
	for _, v := range values {
		list = append(list, table.Column{Group: group, Name: variable + " = " + strconv.Itoa(v)})
	}
	return list
}

// addGroup appends rows under a label that only the first of them shows.
func addGroup(t *table.Table, label string, rows [][]table.Entry) {
	for i, row := range rows {
		t.Rows = append(t.Rows, table.Row{Entries: append([]table.Entry{table.Plain(label)}, row...), Break: i == 0})
		label = ""
	}
}

// finish drops the tables without rows, and explains the marks under each table
// that has them.
func finish(tables ...table.Table) []table.Table {
	tables = slices.DeleteFunc(tables, func(t table.Table) bool { return len(t.Rows) == 0 })
	for i, t := range tables {
		if hasEntry(t, func(text string) bool { return strings.HasPrefix(text, estimateMark) }) {
			tables[i].Notes = append(tables[i].Notes, estimateMark+" marks an estimate: only a part of the work was run, and its time was scaled up.")
		}
		if hasEntry(t, func(text string) bool { return strings.Contains(text, busyMark) }) {
			tables[i].Notes = append(tables[i].Notes, busyNote)
		}
	}
	return tables
}

const busyNote = busyMark + " marks a time that may be too high, because the core was too seldom quiet, that is, free of other work. " +
	"A ratio with such a time has the mark too. Unless one of the two calls was held, it divides the times as they ran: their means over all moments, quiet or not."

// marksNote explains those marks that occur in a text.
func marksNote(text string) string {
	var notes []string
	for _, m := range []struct{ mark, meaning string }{
		{estimateMark, "an estimate"},
		{fewSamplesMark, "a value with too few samples for a range"},
		{busyMark, "a value that includes moments when other work slowed the core down; its range is wider for that"},
	} {
		if strings.Contains(text, m.mark) {
			notes = append(notes, m.mark+" marks "+m.meaning+".")
		}
	}
	return strings.Join(notes, " ")
}

func hasEntry(t table.Table, such func(text string) bool) bool {
	return slices.ContainsFunc(t.Rows, func(r table.Row) bool {
		return slices.ContainsFunc(r.Entries, func(e table.Entry) bool { return such(e.Text) })
	})
}

func (r selection) showAll(k results.Key, units ...results.Unit) []table.Entry {
	var entries []table.Entry
	for _, unit := range units {
		entries = append(entries, r.show(k, unit))
	}
	return entries
}

// subjectColumns heads the entries of [subject.entries].
func subjectColumns() []table.Column {
	return []table.Column{table.Label("scheme"), table.Label("back end")}
}

func (s subject) entries() []table.Entry {
	return []table.Entry{table.Plain(s.scheme), table.Plain(s.library())}
}

// named heads ungrouped columns of numbers.
func named(names ...string) []table.Column {
	var list []table.Column
	for _, name := range names {
		list = append(list, table.Column{Name: name})
	}
	return list
}
