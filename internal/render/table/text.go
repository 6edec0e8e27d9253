package table

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Width is the number of columns that text aims to fit where there is no terminal.
const Width = 100

const gap = "  "

// Text renders the table for a [Pipe].
func (t Table) Text() string { return Pipe.Table(t) }

// Table renders a table as text. To fit the screen it moves the notes of entries to
// a line of their own, and then splits the columns into blocks. On a terminal it
// goes on to narrower layouts.
func (s Screen) Table(t Table) string {
	lines := s.Wrap(t.Title, "")
	switch {
	case s != Pipe:
		lines = append(lines, s.fit(t)...)
	case t.inline().width() <= Width || t.stacked().width() > Width:
		lines = append(lines, t.inline().blocks(Width, Table.sameGroup)...)
	default:
		lines = append(lines, t.stacked().lines()...)
	}
	for _, note := range t.Notes {
		lines = append(lines, s.Wrap(note, "")...)
	}
	return strings.Join(lines, "\n") + "\n"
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
		out.Add(entries...)
	}
	return out
}

// stacked gives the notes of each row a row of their own.
func (t Table) stacked() Table {
	out := Table{Columns: t.Columns}
	for _, r := range t.Rows {
		out.Rows = append(out.Rows, r)
		if slices.ContainsFunc(r.Entries, func(c Entry) bool { return c.Note != "" }) {
			notes := make([]Entry, len(r.Entries))
			for i, c := range r.Entries {
				notes[i].Text = c.Note
			}
			out.Add(notes...)
		}
	}
	return out
}

// blocks sets the table in as many blocks as it needs, each with the labels.
// A column that is tied stays with the one before it, and a table whose labels
// leave no room is not split.
func (t Table) blocks(limit int, tied func(Table, int) bool) []string {
	labels := slices.IndexFunc(t.Columns, func(c Column) bool { return !c.Label })
	if labels < 0 || t.slice(labels, labels, labels).width() > limit*3/4 {
		return t.lines()
	}
	var lines []string
	first := labels
	for end := labels + 1; end < len(t.Columns); end++ {
		if tied(t, end) {
			continue
		}
		next := end + 1
		for next < len(t.Columns) && tied(t, next) {
			next++
		}
		if t.slice(labels, first, next).width() > limit {
			lines = append(append(lines, t.slice(labels, first, end).lines()...), "")
			first = end
		}
	}
	return append(lines, t.slice(labels, first, len(t.Columns)).lines()...)
}

func (t Table) sameGroup(i int) bool {
	return t.Columns[i].Group != "" && t.Columns[i].Group == t.Columns[i-1].Group
}

// slice keeps the labels and the columns [first, end).
func (t Table) slice(labels, first, end int) Table {
	out := Table{Columns: slices.Concat(t.Columns[:labels], t.Columns[first:end])}
	for _, r := range t.Rows {
		full := make([]Entry, len(t.Columns))
		copy(full, r.Entries)
		out.Add(slices.Concat(full[:labels], full[first:end])...)
	}
	return out
}

func (t Table) width() int { return total(t.widths()) }

func (t Table) widths() []int {
	widths := make([]int, len(t.Columns))
	for i, c := range t.Columns {
		widths[i] = width(c.Name)
		for _, r := range t.Rows {
			widths[i] = max(widths[i], width(r.Entry(i).Text))
		}
	}
	for _, s := range t.Spans() {
		widths[s.First] += max(0, width(s.Group)-total(widths[s.First:s.First+s.Count]))
	}
	return widths
}

func (t Table) lines() []string {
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
	if spans := t.Spans(); spans != nil {
		var parts []string
		for _, s := range spans {
			parts = append(parts, pad(s.Group, total(widths[s.First:s.First+s.Count]), t.Columns[s.First].Left))
		}
		line(parts)
	}
	row(func(i int) string { return t.Columns[i].Name })
	row(func(i int) string { return strings.Repeat("-", widths[i]) })
	for _, r := range t.Rows {
		row(func(i int) string { return r.Entry(i).Text })
	}
	return lines
}

func width(s string) int { return utf8.RuneCountInString(s) }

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
