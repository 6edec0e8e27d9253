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
}

// Label returns a leading column that names the rows.
func Label(name string) Column { return Column{Name: name, Left: true, Label: true} }

// A Row has at most one cell for each column.
type Row struct {
	Cells []Cell
	Break bool // starts a group of rows
	Aside bool // quoted for comparison, and set in a lighter type
}

// A Cell is a value with an optional note, such as its interval.
type Cell struct{ Text, Note string }

// Plain returns a cell without a note.
func Plain(text string) Cell { return Cell{Text: text} }

// String returns the text and the note on one line.
func (c Cell) String() string { return strings.TrimSpace(Printable(c.Text + " " + c.Note)) }

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, Row{Cells: cells}) }

// AddPlain appends a row of cells without notes.
func (t *Table) AddPlain(texts ...string) {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i] = Plain(text)
	}
	t.Add(cells...)
}

// Cell returns the cell in column i; a short row ends in empty cells.
func (r Row) Cell(i int) Cell {
	if i < len(r.Cells) {
		return r.Cells[i]
	}
	return Cell{}
}

// HasNotes reports whether any cell in column i has a note.
func (t Table) HasNotes(i int) bool {
	return slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Cell(i).Note != "" })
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
