package table

import (
	"slices"
	"strings"

	"example.com/dcled/internal/stats"
)

// The marks on a figure, and what stands for one that is missing.
const (
	FewSamplesMark = "*"
	Missing        = "–"
	EstimateMark   = "~"
	BusyMark       = "†"
)

// Figure shows a value, marked if it is an estimate or not quiet, with its interval.
func Figure(f stats.Value, format func(float64) string) Entry {
	if !f.OK() {
		return Plain(Missing)
	}
	c := Plain(format(f.Median))
	if f.Ranged {
		c.Note = Reach(f.Summary)
	}
	if f.Estimated {
		c.Text = EstimateMark + c.Text
	}
	if f.Noise == stats.Busy {
		c.Text += BusyMark
	}
	return c
}

// Marked writes a value with all its marks, for places that do not show its interval beside it.
func Marked(f stats.Value, format func(float64) string) string {
	if f.OK() && !f.Ranged {
		return Figure(f, format).Text + FewSamplesMark
	}
	return Figure(f, format).Text
}

// Finish drops the tables without rows, and explains the marks under each table
// that has them.
func Finish(tables ...Table) []Table {
	tables = slices.DeleteFunc(tables, func(t Table) bool { return len(t.Rows) == 0 })
	for i, t := range tables {
		if hasEntry(t, func(text string) bool { return strings.HasPrefix(text, EstimateMark) }) {
			tables[i].Notes = append(tables[i].Notes, EstimateMark+" marks an estimate: only a part of the work was run, and its time was scaled up.")
		}
		if hasEntry(t, func(text string) bool { return strings.Contains(text, BusyMark) }) {
			tables[i].Notes = append(tables[i].Notes, busyNote)
		}
	}
	return tables
}

const busyNote = BusyMark + " marks a time that may be too high, because the core was too seldom quiet, that is, free of other work. " +
	"A ratio with such a time has the mark too. Unless one of the two calls was held, it divides the times as they ran: their means over all moments, quiet or not."

// MarksNote explains those marks that occur in a text.
func MarksNote(text string) string {
	var notes []string
	for _, m := range []struct{ mark, meaning string }{
		{EstimateMark, "an estimate"},
		{FewSamplesMark, "a value with too few samples for a range"},
		{BusyMark, "a value that includes moments when other work slowed the core down; its range is wider for that"},
	} {
		if strings.Contains(text, m.mark) {
			notes = append(notes, m.mark+" marks "+m.meaning+".")
		}
	}
	return strings.Join(notes, " ")
}

func hasEntry(t Table, such func(text string) bool) bool {
	return slices.ContainsFunc(t.Rows, func(r Row) bool {
		return slices.ContainsFunc(r.Entries, func(e Entry) bool { return such(e.Text) })
	})
}

// IsPresent reports whether an entry has a figure.
func IsPresent(c Entry) bool { return c.Text != Missing }
