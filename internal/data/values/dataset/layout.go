package dataset

import (
	"errors"
	"io"
	"slices"
)

// ErrEmpty is the error for a file without a line of text.
var ErrEmpty = errors.New("the table is empty")

// A layout is the reading of the sample with one separator.
type layout struct {
	*Options
	separator Separator
	rows      []*record // without the empty ones

	width    int    // the number of columns
	minWidth int    // without unnamed, empty columns at the end
	numeric  []bool // for each column, whether it has mostly numbers

	header    *record // or nil
	named     bool    // the header was found by the names asked for
	doubtful  bool    // it could be a damaged row of data
	first     int     // the index in rows at which the data start
	firstLine int     // and their line

	columns []int    // the wanted ones
	byName  []int    // those among them that were not given by number
	texts   []string // the names of the text columns that are left out when all columns are wanted
	err     error    // why this reading cannot be used
}

func newLayout(sample lines, s Separator, specs []string, o *Options) *layout {
	l := &layout{Options: o, separator: s}
	var broken error
	for broken == nil {
		row := new(record)
		broken = row.read(&sample, s, o.Quoting)
		if broken == nil && !row.isEmpty() {
			l.rows = append(l.rows, row)
		}
	}
	// Further down, a broken quote is met again when the rows are read.
	if len(l.rows) == 0 {
		l.err = broken
		if errors.Is(broken, io.EOF) {
			l.err = ErrEmpty
		}
		return l
	}
	l.measure()
	l.err = l.divide(specs)
	if err := l.resolve(specs); err != nil {
		l.err = err
	}
	return l
}

func (l *layout) hasNumber(row *record) bool { return slices.ContainsFunc(row.cells, l.isNumber) }

// measure finds the usual width of the rows, and which columns have numbers.
func (l *layout) measure() {
	rows := slices.DeleteFunc(slices.Clone(l.rows), func(row *record) bool { return !l.hasNumber(row) })
	if len(rows) == 0 {
		rows = l.rows
	}
	votes := make(map[int]int)
	for _, row := range rows {
		n := len(row.cells)
		votes[n]++
		if votes[n] >= votes[l.width] {
			l.width = n
		}
	}
	lead := make([]int, l.width) // for each column, its cells with numbers minus those with text
	for _, row := range rows {
		if len(row.cells) != l.width {
			continue
		}
		l.minWidth = max(l.minWidth, row.filled())
		for c, cell := range row.cells {
			if l.isNumber(cell) {
				lead[c]++
			} else if !l.isMissing(cell) {
				lead[c]--
			}
		}
	}
	for _, n := range lead {
		l.numeric = append(l.numeric, n > 0)
	}
}

// fits reports whether a row is as wide as the data.
func (l *layout) fits(row *record) bool {
	return len(row.cells) >= l.minWidth && row.filled() <= len(l.numeric)
}

// count returns how many of a row's cells in the numeric columns are of a kind.
func (l *layout) count(row *record, kind func([]byte) bool) (n int) {
	for c, numeric := range l.numeric {
		if numeric && kind(row.cell(c)) {
			n++
		}
	}
	return n
}
