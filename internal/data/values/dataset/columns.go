package dataset

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Fold normalises a name so that letter case, spacing, a leading apostrophe and the way that accents
// are stored do not matter.
func Fold(name string) string {
	return strings.Join(strings.Fields(norm.NFKC.String(cases.Fold().String(strings.TrimLeft(name, "'")))), " ")
}

// positionsByName maps the folded text of a row's cells to their positions.
func positionsByName(row *record) map[string][]int {
	positions := make(map[string][]int, len(row.cells))
	for c, cell := range row.cells {
		name := Fold(string(cell))
		positions[name] = append(positions[name], c)
	}
	return positions
}

// HasName reports whether wanted column i has a name that selects it and no other column.
func (t *Reader) HasName(i int) bool {
	c := t.Numbers[i] - 1
	if t.Header == nil || !isName(Fold(string(t.Header[c]))) {
		return false
	}
	same := func(other []byte) bool { return bytes.Equal(other, t.Header[c]) }
	return !slices.ContainsFunc(t.Header[:c], same) && !slices.ContainsFunc(t.Header[c+1:], same)
}

// position returns the index that a column number stands for, if spec is one.
func (l *layout) position(spec string) (int, bool) {
	if spec == "" {
		return 0, l.width == 1
	}
	n := ColumnNumber(spec)
	return n - 1, n >= 1 && n <= l.width
}

// resolve finds the wanted columns.
func (l *layout) resolve(specs []string) error {
	if specs == nil {
		return l.resolveAll()
	}
	if len(specs) == 0 {
		return errors.New("no column asked for")
	}
	var names map[string][]int
	var header [][]byte
	if l.header != nil {
		names = positionsByName(l.header)
		header = l.header.cells
	}
	for _, spec := range specs {
		// A column may really be called "column 3".
		if c, ok := l.position(spec); ok && (!isName(Fold(spec)) || names[Fold(spec)] == nil) {
			if err := CheckNumber(spec, header); err != nil && !l.continues {
				return err
			}
			l.columns = append(l.columns, c)
			continue
		}
		// A blank name would also match the empty cells after the last column.
		matches := slices.DeleteFunc(slices.Clone(names[Fold(spec)]), func(c int) bool { return c >= l.width })
		exact := slices.DeleteFunc(slices.Clone(matches), func(c int) bool { return string(l.header.cells[c]) != spec })
		if len(exact) == 1 {
			matches = exact
		}
		switch {
		case len(matches) == 0 || spec == "":
			return l.unknown(spec)
		case len(matches) > 1:
			return fmt.Errorf("line %d: columns %d and %d are both called %.40q; give the column by its number",
				l.header.line, matches[0]+1, matches[1]+1, spec)
		}
		l.columns, l.byName = append(l.columns, matches[0]), append(l.byName, matches[0])
	}
	return nil
}

// hasNumbers reports whether column c has mostly numbers in the sample.
func (l *layout) hasNumbers(c int) bool { return c < len(l.numeric) && l.numeric[c] }

// suits reports whether column c has mostly numbers, or no text, in the sample.
func (l *layout) suits(c int) bool {
	return l.hasNumbers(c) || !slices.ContainsFunc(l.rows[l.first:], func(row *record) bool { return l.isText(row.cell(c)) })
}

// resolveAll takes all columns that suit.
func (l *layout) resolveAll() error {
	for c := range l.minWidth {
		if l.suits(c) {
			l.columns, l.byName = append(l.columns, c), append(l.byName, c)
		} else {
			l.texts = append(l.texts, l.name(c))
		}
	}
	if l.columns == nil {
		return fmt.Errorf("no column holds numbers (separator: %s)%s", l.separator, l.encodingAdvice())
	}
	return nil
}

// CheckNames refuses wanted columns whose names cannot be read, and so could not be stored.
func (t *Reader) CheckNames() error {
	l := t.layout
	for _, c := range l.columns {
		if l.header != nil && !utf8.Valid(l.header.cell(c)) {
			return fmt.Errorf("line %d: the name of %s cannot be read; %s", l.header.line, l.describe(c), adviseEncoding)
		}
	}
	return nil
}

const adviseEncoding = "the file is not UTF-8, so name its encoding, as in --encoding windows-1252"

// encodingAdvice ends an error about the columns. It is empty if the top of the file, down to the
// first row of data, is text in UTF-8.
func (l *layout) encodingAdvice() string {
	for _, row := range l.rows[:min(l.first+1, len(l.rows))] {
		if !utf8.Valid(row.source) {
			return "; " + adviseEncoding
		}
	}
	return ""
}

// ErrNoHeader is wrapped by the error for a column's name in a table that has no names.
var ErrNoHeader = errors.New("the table has no header")

func (l *layout) unknown(spec string) error {
	problem := fmt.Sprintf("unknown column %.40q", spec)
	if spec == "" {
		problem = "no column chosen, as with --column"
	}
	if l.header == nil {
		return fmt.Errorf("%s; %w, so its columns go by number, from 1 to %d (separator: %s)%s",
			problem, ErrNoHeader, l.width, l.separator, l.encodingAdvice())
	}
	names := make([]string, l.header.filled())
	for c := range names {
		names[c] = string(l.header.cells[c])
	}
	return fmt.Errorf("%s; line %d has %s, which also go by number, from 1 to %d (separator: %s)%s",
		problem, l.header.line, List(names), l.width, l.separator, l.encodingAdvice())
}

// name returns what to call column c in results.
func (l *layout) name(c int) string {
	if l.header == nil || len(l.header.cell(c)) == 0 || !utf8.Valid(l.header.cell(c)) {
		return fmt.Sprintf("column %d", c+1)
	}
	return string(l.header.cell(c))
}

// describe returns what to call column c in errors.
func (l *layout) describe(c int) string {
	if l.header == nil || len(l.header.cell(c)) == 0 {
		return fmt.Sprintf("column %d", c+1)
	}
	return fmt.Sprintf("column %d (%.40q)", c+1, l.header.cell(c))
}

// List quotes names for a message.
func List(names []string) string {
	const most = 100
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}
