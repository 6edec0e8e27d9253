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

// Present drops the tables without rows.
func Present(tables ...Table) []Table {
	return slices.DeleteFunc(tables, func(t Table) bool { return len(t.Rows) == 0 })
}

// MarksNote explains those marks that occur in a text.
func MarksNote(text string) string {
	var notes []string
	for _, m := range []struct{ mark, meaning string }{
		{EstimateMark, "an estimate, for which only a part of the work was run"},
		{FewSamplesMark, "a value with too few samples for a range"},
		{BusyMark, "a value that includes moments when other work slowed the core down or a CPU quota stopped it, and so may be off. " +
			"A ratio with it may divide the two times as they ran, that is, over all moments"},
	} {
		if strings.Contains(text, m.mark) {
			notes = append(notes, m.mark+" marks "+m.meaning+".")
		}
	}
	return strings.Join(notes, " ")
}

// RangesNote explains the ranges, if the table shows any.
func (t Table) RangesNote() string {
	for _, r := range t.Rows {
		if slices.ContainsFunc(r.Entries, func(e Entry) bool { return strings.Contains(e.Note, "±") }) {
			return "± gives the range of a value."
		}
	}
	return ""
}

// Texts returns the entries of the table, for [MarksNote].
func (t Table) Texts() string {
	var texts []string
	for _, r := range t.Rows {
		for _, e := range r.Entries {
			texts = append(texts, e.Text)
		}
	}
	return strings.Join(texts, " ")
}

// IsPresent reports whether an entry has a figure.
func IsPresent(c Entry) bool { return c.Text != Missing }
