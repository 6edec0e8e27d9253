package report

import (
	"slices"
	"strings"

	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// Figure is the table entry for a measured value: with its range, or else with the mark for having none.
func Figure(v stats.Value, format func(float64) string) table.Entry {
	return table.Entry{Text: table.Marked(v, format), Note: table.Figure(v, format).Note}
}

// Ratio returns the table entry for one time divided by another. If the core was too busy for one of them, the
// ratio divides the times as they ran. The entry then shows those two times, because the reader could not get
// the ratio from the times elsewhere in the table.
func Ratio(time, divisor stats.Value) table.Entry {
	ratio := time.Over(divisor)
	entry := Figure(ratio, table.Times)
	if ratio.OK() {
		entry.Note = strings.TrimSpace(entry.Note + ranNote(time, divisor))
	}
	return entry
}

// ranNote returns the two times that a ratio divides, with a space before them, if they are the times as they ran.
func ranNote(time, divisor stats.Value) string {
	a, b := stats.LikeForLike(time, divisor)
	if a.Median == time.Median && b.Median == divisor.Median {
		return ""
	}
	return " (ran " + table.Duration(a.Median) + " / " + table.Duration(b.Median) + ")"
}

// timePair returns the table entries for the two times that a ratio divides. If one is a time as it ran, it
// gets the label "ran", because other tables show another time for the same cell.
func timePair(time, divisor stats.Value) []table.Entry {
	entry := func(divided, usual stats.Value) table.Entry {
		e := Figure(divided, table.Duration)
		if divided.Median != usual.Median {
			e.Text = "ran " + e.Text
		}
		return e
	}
	a, b := stats.LikeForLike(time, divisor)
	return []table.Entry{entry(a, time), entry(b, divisor)}
}

// Show is the table entry for one unit of one cell of the file.
func (r Selection) Show(k results.Key, unit results.Unit) table.Entry {
	f := r.Value(k, unit)
	switch unit {
	case results.AnswerBytes, results.RequestBytes, results.KeptBytes:
		f.Estimated = false // these sizes are exact even if only a part of the program ran
		fallthrough
	case results.ShareBytes, results.KeyBytes, results.TableBytes, results.ProgramBytes:
		return table.Figure(f, table.Bytes) // one sample gives a size exactly, so it needs no range
	}
	return Figure(f, table.Formatter(unit))
}

func (r Selection) showAll(k results.Key, units ...results.Unit) []table.Entry {
	var entries []table.Entry
	for _, unit := range units {
		entries = append(entries, r.Show(k, unit))
	}
	return entries
}

// subjectColumns returns the columns for [Subject.entries].
func subjectColumns() []table.Column {
	return []table.Column{table.Label("scheme"), table.Label("back end")}
}

func (s Subject) entries() []table.Entry {
	return []table.Entry{table.Plain(s.Scheme), table.Plain(s.Library())}
}

// withoutEmptyColumns returns a table without the columns in which no row has anything to show.
func withoutEmptyColumns(t table.Table) table.Table {
	columns, rows := t.Columns, t.Rows
	t.Columns = nil
	t.Rows = slices.Clone(rows)
	for j := range t.Rows {
		t.Rows[j].Entries = nil
	}
	for i, column := range columns {
		isFilled := func(row table.Row) bool { return row.Entry(i).String() != "" && table.IsPresent(row.Entry(i)) }
		if !slices.ContainsFunc(rows, isFilled) {
			continue
		}
		t.Columns = append(t.Columns, column)
		for j, row := range rows {
			t.Rows[j].Entries = append(t.Rows[j].Entries, row.Entry(i))
		}
	}
	return t
}
