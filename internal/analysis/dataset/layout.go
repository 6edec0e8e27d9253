package dataset

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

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
	titles    int     // rows above the table
	first     int     // the index in rows at which the data start
	firstLine int     // and their line

	columns []int    // the wanted ones
	texts   []string // the names of the others, if all columns of numbers are wanted
	err     error    // why this reading cannot be used
}

func newLayout(sample lines, s Separator, specs []string, o *Options) *layout {
	l := &layout{Options: o, separator: s}
	var broken error
	for broken == nil {
		row := new(record)
		if broken = row.read(&sample, s); broken == nil && !row.isEmpty() {
			l.rows = append(l.rows, row)
		}
	}
	// Further down, a broken quote is met again when the rows are read.
	if len(l.rows) == 0 {
		if l.err = broken; errors.Is(broken, io.EOF) {
			l.err = errors.New("the table is empty")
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
		if votes[n]++; votes[n] >= votes[l.width] {
			l.width = n
		}
	}
	lead := make([]int, l.width) // of numbers over texts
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

// divide splits the rows into titles, the header and data.
func (l *layout) divide(specs []string) (err error) {
	header := -1
	if l.Header == nil {
		header = l.findNames(specs)
		if l.named = header >= 0; !l.named {
			header, err = l.findHeader()
		}
	} else if *l.Header {
		header = 0
	}
	if header < 0 {
		l.titles, l.firstLine = l.first, l.rows[l.first].line
		return err
	}

	l.header, l.titles, l.first = l.unlabel(l.rows[header]), header, header+1
	l.minWidth = max(l.minWidth, l.header.filled())
	l.width = max(l.header.filled(), min(l.width, len(l.header.cells)))
	if l.minWidth = min(l.minWidth, l.width); l.first < len(l.rows) && l.rows[l.first].isRule() {
		l.first++
	}
	above := l.rows[l.first-1]
	l.firstLine = above.line + 1 + bytes.Count(above.text, []byte{'\n'})
	return err
}

// unlabel returns a header without the "#" or "Data:" that may stand before it.
func (l *layout) unlabel(row *record) *record {
	label, bare := row.cell(0), *row
	bare.cells = slices.Clone(row.cells)
	if name, ok := bytes.CutPrefix(label, []byte("# ")); ok && l.separator != None {
		bare.cells[0] = name
	} else if l.separator == Blank && len(row.cells) == l.width+1 && (string(label) == "#" || bytes.HasSuffix(label, []byte(":"))) {
		bare.cells = bare.cells[1:]
	}
	return &bare
}

// year matches the only whole numbers that are looked for as names. Others are
// column numbers, which may be out of range and equal to a value by chance.
var year = regexp.MustCompile(`^[12]\d{3}$`)

func isName(text string) bool {
	return strings.Trim(text, "0123456789") != "" || year.MatchString(text)
}

// findNames returns the index of the row that has the wanted names, or -1.
func (l *layout) findNames(specs []string) int {
	var names []string
	for _, spec := range specs {
		name := Fold(spec)
		if _, isPosition := l.position(spec); !isPosition && isName(name) {
			names = append(names, name)
		}
	}
	found := -1
	for i := 0; i < len(l.rows) && len(names) > 0; i++ {
		// A year could turn up in any row, so it counts only above the data.
		if year.MatchString(names[0]) && i > 0 && l.fits(l.rows[i-1]) && l.count(l.rows[i-1], l.isNumber) > 0 {
			break
		}
		row := l.unlabel(l.rows[i])
		has := spellings(row)
		if slices.ContainsFunc(names, func(name string) bool { return has[name] == nil }) {
			continue
		}
		if l.fits(row) && (row.filled() > 1 || l.minWidth <= 1) {
			return i
		}
		if found < 0 {
			found = i // perhaps only a title
		}
	}
	return found
}

// numberLike matches what is more likely a damaged value than a column's name.
var numberLike = regexp.MustCompile(`(?i)^[^\pL]*(\d|inf(inity)?$)|^#\pL+.*[!?]$`)

// findHeader returns the index of the header going by the kinds of the cells, or
// -1. It sets l.first to the first row of data.
func (l *layout) findHeader() (int, error) {
	l.first = slices.IndexFunc(l.rows, func(row *record) bool { return l.fits(row) && l.count(row, l.isNumber) > 0 })
	if l.first < 0 { // no numbers, so there is nothing to tell a header from
		l.first = 0
		if l.hasNumber(l.rows[0]) || !slices.ContainsFunc(l.rows[0].cells, l.isText) {
			return -1, nil
		}
		return 0, nil
	}
	// Rows that are only missing their values are data too.
	for l.first > 0 && l.fits(l.rows[l.first-1]) && l.count(l.rows[l.first-1], l.isText) == 0 {
		l.first--
	}
	header := l.first - 1
	if header > 0 && l.rows[header].isRule() {
		header--
	}
	if header < 0 || !l.fits(l.unlabel(l.rows[header])) {
		return -1, l.checkHeaderless()
	}
	// Of several full rows of text the first is the header, and the others
	// are reported as cells that are not numbers.
	for header > 0 && l.isFull(l.rows[header-1]) && l.rows[header-1].line+1 == l.rows[header].line {
		header--
	}
	row := l.unlabel(l.rows[header])
	if l.count(row, numberLike.Match) == l.count(row, l.isText) {
		l.doubtful = true
		return header, l.unsure(row, numberLike.Match)
	}
	return header, nil
}

func (l *layout) isFull(row *record) bool {
	return l.fits(row) && !row.isRule() && l.count(row, l.isText) == l.count(row, func([]byte) bool { return true }) &&
		row.filled() >= l.minWidth
}

// checkHeaderless refuses to drop a row that may be data, or to count one that
// may be a header.
func (l *layout) checkHeaderless() error {
	for i, row := range l.rows[:l.first] {
		if l.hasNumber(row) {
			l.first = i // reading it will say what is wrong with it
			return nil
		}
	}
	return l.unsure(l.rows[l.first], l.isText)
}

// unsure returns an error about the first cell of a kind in a numeric column, if any.
func (l *layout) unsure(row *record, kind func([]byte) bool) error {
	for c, numeric := range l.numeric {
		if numeric && kind(row.cell(c)) {
			return fmt.Errorf("line %d, column %d: %.40q is not a number, yet the line may be data; "+
				"pass --header if it names the columns, --no-header if it is data, or --skip if it is a title", row.line, c+1, row.cell(c))
		}
	}
	return nil
}

func (l *layout) notes() (notes []string) {
	if l.titles > 0 {
		notes = append(notes, fmt.Sprintf("the table starts on line %d; the text above it is ignored", l.rows[l.titles].line))
	}
	if l.header != nil && !l.named && l.Header == nil {
		notes = append(notes, fmt.Sprintf("line %d is taken for the header, as in %s; pass --no-header if it is data",
			l.header.line, l.describe(l.columns[0])))
	}
	return notes
}
