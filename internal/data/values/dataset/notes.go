package dataset

import (
	"fmt"
)

// notes returns the guesses that were made from the sample.
func (l *layout) notes() (notes []string) {
	notef := func(when bool, format string, line int) {
		if when {
			notes = append(notes, fmt.Sprintf(format, line))
		}
	}
	top := l.rows[l.titles].line
	notef(l.titles > 0, "the table starts on line %d; the text above it is ignored", top)
	notef(l.header == nil && l.Header == nil, "line %d is taken for data; pass --header if it names the columns, or --no-header if it does not", top)
	if l.header != nil && !l.named && l.Header == nil {
		notes = append(notes, fmt.Sprintf("line %d is taken for the header, as in %s; pass --no-header if it is data", top, l.describe(l.columns[0])))
	}
	notef(l.rowNames, "line %d is one cell short, so the first cell of each row is taken for the row's name; "+
		"if that is wrong, skip the header with --skip and give the columns by number", top)
	for _, row := range l.rows[l.first-l.units : l.first] {
		notes = append(notes, fmt.Sprintf("line %d, %s, has no number and is taken for part of the header, such as units; if it is data, pass --na with its text", row.line, row.show()))
	}
	return append(notes, l.guesses...)
}

// A doubt is a kind of guess that is made while the rows are read.
type doubt int

const (
	strayQuote doubt = iota
	comment
	hashedRow
	repeatedHeader
	doubtKinds
)

// doubts keeps the first note of each kind, so that a long file cannot flood the terminal.
type doubts [doubtKinds]struct {
	first string
	count int
}

// add counts a guess. It words the note only for the first of its kind.
func (d *doubts) add(kind doubt, note func() string) {
	d[kind].count++
	if d[kind].count == 1 {
		d[kind].first = note()
	}
}

// line adds a guess whose note quotes a row and says what became of it.
func (d *doubts) line(kind doubt, row *record, verdict string) {
	d.add(kind, func() string { return fmt.Sprintf("line %d, %s, %s", row.line, row.show(), verdict) })
}

func (d *doubts) notes() (notes []string) {
	for _, kind := range d {
		if kind.count > 1 {
			kind.first += fmt.Sprintf(" (and %d more like it)", kind.count-1)
		}
		if kind.count > 0 {
			notes = append(notes, kind.first)
		}
	}
	return notes
}
