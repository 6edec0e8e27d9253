// Package table lays out tables for the terminal, Markdown and LaTeX, and
// formats the numbers in them. Every string is text: each renderer escapes it.
package table

import (
	"slices"
	"strings"
	"unicode"
)

// A Table is a titled grid of text.
type Table struct {
	Title   string
	Columns []Column
	Rows    []Row
	Notes   []string // sentences under the table
}

// A Column heads a column. Neighbours with the same Group share a heading.
type Column struct {
	Group, Name string
	Left        bool // words align left, numbers right
	Label       bool // names the row, so it repeats when a wide table is split

	above string // the headings of the labels that a narrow screen sets before each row
}

// Label returns a leading column that names the rows.
func Label(name string) Column { return Column{Name: name, Left: true, Label: true} }

// A Row has at most one entry for each column.
type Row struct {
	Entries []Entry
	Break   bool // starts a group of rows
	Aside   bool // quoted for comparison, and set in a lighter type

	above string // a name that a narrow screen sets on a line before the row
}

// An Entry is a value with an optional note, such as its interval.
type Entry struct{ Text, Note string }

// Plain returns an entry without a note.
func Plain(text string) Entry { return Entry{Text: text} }

// String returns the text and the note on one line.
func (c Entry) String() string { return strings.TrimSpace(Printable(c.Text + " " + c.Note)) }

// Add appends a row.
func (t *Table) Add(entries ...Entry) { t.Rows = append(t.Rows, Row{Entries: entries}) }

// AddPlain appends a row of entries without notes.
func (t *Table) AddPlain(texts ...string) {
	entries := make([]Entry, len(texts))
	for i, text := range texts {
		entries[i] = Plain(text)
	}
	t.Add(entries...)
}

// Entry returns the entry in column i; a short row ends in empty entries.
func (r Row) Entry(i int) Entry {
	if i < len(r.Entries) {
		return r.Entries[i]
	}
	return Entry{}
}

// HasNotes reports whether any entry in column i has a note. The page's template calls it.
func (t Table) HasNotes(i int) bool {
	return slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Entry(i).Note != "" })
}

// A Span is a run of columns under one group heading, which may be empty.
type Span struct {
	Group        string
	First, Count int
}

// Spans returns the upper row of headings, or nil if no column has a group.
func (t Table) Spans() []Span {
	var spans []Span
	grouped := false
	for i, c := range t.Columns {
		grouped = grouped || c.Group != ""
		if c.Group != "" && i > 0 && t.Columns[i-1].Group == c.Group {
			spans[len(spans)-1].Count++
		} else {
			spans = append(spans, Span{c.Group, i, 1})
		}
	}
	if !grouped {
		return nil
	}
	return spans
}

// Printable replaces line breaks and control characters, which would end a
// row or drive a terminal, with spaces.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, s)
}
