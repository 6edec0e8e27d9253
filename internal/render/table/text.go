package table

import (
	"slices"
	"strings"

	"github.com/clipperhouse/displaywidth"
)

// Width is the number of columns that text aims to fit where there is no terminal.
const Width = 100

const gap = "  "

// Text renders the table for a [Pipe].
func (t Table) Text() string { return Pipe.Table(t) }

// Table renders a table as text that fits the screen.
func (s Screen) Table(t Table) string {
	lines := append(s.Wrap(t.Title, ""), s.fit(t)...)
	for _, note := range t.Notes {
		lines = append(lines, s.Wrap(note, "")...)
	}
	return strings.Join(lines, "\n") + "\n"
}

// Align sets rows of names and values in columns, without a rule. Rows of more than two entries
// must start with a row of headings, so that they can become a table if the screen is too narrow.
func (s Screen) Align(rows [][]string) string {
	plain := Table{}
	for _, row := range rows[1:] {
		plain.AddPlain(row...)
	}
	for _, name := range rows[0] {
		plain.Columns = append(plain.Columns, Label(name))
	}
	if s == Pipe || len(rows[0]) <= 2 || total(plain.widths()) <= int(s) {
		lines := slices.Delete(s.lines(plain), 1, 2) // the rule
		return s.Fold(strings.Join(lines, "\n")) + "\n"
	}
	columns := append([]Column{Label(rows[0][0])}, Named(rows[0][1:]...)...)
	return s.Table(Table{Columns: columns, Rows: plain.Rows})
}

// inline puts each note after its text, padded so that the texts stay aligned.
func (t Table) inline() Table {
	notes := make([]int, len(t.Columns))
	for _, r := range t.Rows {
		for i := range notes {
			notes[i] = max(notes[i], width(r.Entry(i).Note))
		}
	}
	out := Table{Columns: t.Columns}
	for _, r := range t.Rows {
		entries := make([]Entry, len(t.Columns))
		for i, c := range t.Columns {
			entries[i].Text = r.Entry(i).String()
			if notes[i] > 0 && !c.Left {
				entries[i].Text = r.Entry(i).Text + " " + pad(r.Entry(i).Note, notes[i], true)
			}
		}
		r.Entries = entries
		out.Rows = append(out.Rows, r)
	}
	return out
}

// widths returns the room that each column needs, with any notes under their texts.
func (t Table) widths() []int {
	widths := make([]int, len(t.Columns))
	for i, c := range t.Columns {
		widths[i] = width(c.Name)
		for _, r := range t.Rows {
			widths[i] = max(widths[i], width(r.Entry(i).Text), width(r.Entry(i).Note))
		}
	}
	for _, s := range t.Spans() {
		widths[s.First] += max(0, width(s.Group)-total(widths[s.First:s.First+s.Count]))
	}
	return widths
}

func (s Screen) lines(t Table) []string {
	widths := t.widths()
	var lines []string
	line := func(parts []string) { lines = append(lines, strings.TrimRight(strings.Join(parts, gap), " ")) }
	row := func(text func(i int) string) {
		parts := make([]string, len(t.Columns))
		for i, c := range t.Columns {
			parts[i] = pad(text(i), widths[i], c.Left)
		}
		line(parts)
	}
	for _, c := range t.Columns {
		lines = append(lines, wrap(c.above, gap, s.limit())...)
	}
	if spans := t.Spans(); spans != nil {
		var parts []string
		for _, span := range spans {
			parts = append(parts, pad(span.Group, total(widths[span.First:span.First+span.Count]), t.Columns[span.First].Left))
		}
		line(parts)
	}
	row(func(i int) string { return t.Columns[i].Name })
	row(func(i int) string { return strings.Repeat("-", widths[i]) })
	for _, r := range t.Rows {
		lines = append(lines, wrap(r.above, gap, s.limit())...)
		row(func(i int) string { return r.Entry(i).Text })
	}
	return lines
}

// width is the number of columns that a text takes on a terminal. A Chinese character takes two.
func width(s string) int { return displaywidth.String(Printable(s)) }

// total is the width of neighbouring columns with the gaps between them.
func total(widths []int) int {
	sum := -len(gap)
	for _, w := range widths {
		sum += w + len(gap)
	}
	return sum
}

func pad(s string, w int, left bool) string {
	space := strings.Repeat(" ", max(0, w-width(s)))
	if left {
		return Printable(s) + space
	}
	return space + Printable(s)
}
