package dataset

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// divide splits the rows into titles, the header and data.
func (l *layout) divide(specs []string) (err error) {
	header := -1
	if l.Header == nil {
		header = l.findNames(specs)
		l.named = header >= 0
		if !l.named {
			header, err = l.findHeader()
		}
	} else if *l.Header {
		header = 0
	}
	if header < 0 {
		l.firstLine = l.rows[l.first].line
		return err
	}

	l.header = l.unlabel(l.rows[header])
	l.first = header + 1
	if l.hasRowNames() {
		l.header.cells = slices.Insert(l.header.cells, 0, nil)
	}
	l.minWidth = max(l.minWidth, l.header.filled())
	l.width = max(l.header.filled(), min(l.width, len(l.header.cells)))
	l.minWidth = min(l.minWidth, l.width)
	if l.first < len(l.rows) && l.rows[l.first].isRule() {
		l.first++
	}
	for end := l.first + maxUnitRows; l.first < end && l.isUnits(l.first); {
		l.first++
	}
	above := l.rows[l.first-1]
	l.firstLine = above.line + 1 + bytes.Count(above.source, []byte{'\n'})
	return err
}

// hasRowNames reports whether every row starts with a name that has no cell in the header, as
// R and pandas write tables. A separator inside a value also makes a row one cell too long, so
// the first cells must look like names.
func (l *layout) hasRowNames() bool {
	rows := l.rows[l.first:]
	if len(rows) == 0 || len(l.header.cells) != l.width-1 || l.header.filled() != l.width-1 || l.minWidth != l.width {
		return false
	}
	quoted := l.header.quoted
	counting := len(rows) > 1
	seen := make(map[string]bool)
	start, _ := strconv.Atoi(string(rows[0].cell(0)))
	for i, row := range rows {
		name := string(row.cell(0))
		if len(row.cells) != l.width || seen[name] {
			return false
		}
		seen[name] = true
		quoted = quoted && row.startsWith('"')
		counting = counting && start <= 1 && name == strconv.Itoa(start+i)
	}
	if quoted { // as R writes them
		return true
	}
	if !l.numeric[l.width-1] {
		return false
	}
	switch l.separator {
	case Blank: // a printed table leaves the corner above the names blank
		indented := bytes.HasPrefix(l.header.source, []byte("  ")) && rows[0].source[0] != ' '
		return counting || indented
	case Tab:
		return counting || !l.numeric[0]
	}
	return false
}

// Data loggers write up to this many rows of units and the like below the names.
const maxUnitRows = 3

// hasDigits matches a cell with a digit that is not a power, as in m2 or s^-1.
var hasDigits = regexp.MustCompile(`(^|[^\pL^-])-?\p{Nd}`)

// isUnits reports whether row i continues the header, as a row of units does: it has no number, and
// has text where the rows below have numbers.
func (l *layout) isUnits(i int) bool {
	if i+1 >= len(l.rows) || l.width < 2 {
		return false
	}
	row := l.rows[i]
	if !l.fits(row) || slices.ContainsFunc(row.cells, hasDigits.Match) || row.startsWith('#') || l.count(row, l.isText) == 0 || l.count(row, numberLike.Match) > 0 {
		return false
	}
	named := false // the row has a word in a column of words, as a row of data would
	for c, numeric := range l.numeric {
		cell := row.cell(c)
		if numeric && len(cell) > 0 && (l.isMissing(cell) || l.recurs(i, c)) {
			return false
		}
		named = named || !numeric && bytes.ContainsFunc(cell, unicode.IsLetter) && !hasDigits.Match(l.rows[len(l.rows)-1].cell(c))
	}
	return !named || l.count(row, l.isText) > 1
}

// recurs reports whether a row of data further down has the same cell c as row i. Such
// a text stands for a missing value, and is neither a name nor a unit.
func (l *layout) recurs(i, c int) bool {
	return slices.ContainsFunc(l.rows[i+1:], func(row *record) bool {
		return bytes.Equal(row.cell(c), l.rows[i].cell(c)) && !bytes.Equal(row.source, l.rows[i].source)
	})
}

// unlabel returns a header without the "#" or "Data:" that may stand before it, and without the
// apostrophes that [HeaderLine] adds.
func (l *layout) unlabel(row *record) *record {
	label := row.cell(0)
	bare := *row
	bare.cells = slices.Clone(row.cells)
	if name, ok := bytes.CutPrefix(label, []byte("# ")); ok && l.separator != None && row.startsWith('#') {
		bare.cells[0] = name
	} else if l.separator == Blank && len(row.cells) == l.width+1 && (string(label) == "#" || bytes.HasSuffix(label, []byte(":"))) {
		bare.cells = bare.cells[1:]
	}
	for c, name := range bare.cells {
		if needsApostrophe.Match(name) {
			bare.cells[c] = bytes.TrimPrefix(name, []byte("'"))
		}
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
		if strings.ContainsFunc(names[0], unicode.IsLetter) && !slices.ContainsFunc(l.rows[i].source, mayBeLetter) {
			continue // which spares folding the cells of a row of numbers
		}
		row := l.unlabel(l.rows[i])
		has := positionsByName(row)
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
	if l.quotesNames() {
		return 0, nil
	}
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
	if header >= 0 && l.namesAllButFirst(header) {
		return header, nil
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
		return header, l.unsure(row, func(c int) bool { return numberLike.Match(row.cell(c)) })
	}
	return header, nil
}

// namesAllButFirst reports whether row i is the header of a table with row names.
func (l *layout) namesAllButFirst(i int) bool {
	trial := *l
	trial.header = l.rows[i]
	trial.first = i + 1
	return (l.width > 2 || trial.header.quoted) && !l.hasNumber(trial.header) && trial.hasRowNames()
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
	row := l.rows[l.first]
	return l.unsure(row, func(c int) bool {
		return l.isText(row.cell(c)) && bytes.ContainsFunc(row.cell(c), unicode.IsLetter) && !l.recurs(l.first, c)
	})
}

// unsure returns an error that asks whether the row is a header, if odd is true of any numeric
// column.
func (l *layout) unsure(row *record, odd func(c int) bool) error {
	for c, numeric := range l.numeric {
		if numeric && odd(c) {
			return fmt.Errorf("line %d, column %d: %.40q is not a number, yet the line may be data; "+
				"pass --header if it names the columns, --no-header if it is data, or --skip if it is a title", row.line, c+1, row.cell(c))
		}
	}
	return nil
}
