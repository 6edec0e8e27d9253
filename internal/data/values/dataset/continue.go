package dataset

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"example.com/dcled/internal/textfile"
)

// A Known is a column of a table to which a file adds rows.
type Known struct {
	Spec      string // as for [Read]
	HasCommas bool   // it has been read with decimal commas

	// Unused marks a column that has had no number so far. It stays empty if its Spec is "", or if
	// the file lacks it or has text in it.
	Unused bool
}

// absent is the index of a wanted column that the file lacks. It lies past the end of every row.
const absent = math.MaxInt32 - 1

// Continue is [Open] for a file that adds rows to a table. header holds the names in the table's first
// file. The reader has one column for each known one.
func Continue(r io.Reader, known []Known, header [][]byte, o Options) (*Reader, error) {
	in, err := newLines(r, o)
	if err != nil {
		return nil, err
	}
	o.continues = true
	var needed []string
	for _, k := range known {
		o.afterCommas = o.afterCommas || k.HasCommas
		if !k.Unused {
			needed = append(needed, k.Spec)
		}
	}
	l, err := detect(in, needed, &o)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(l.checkFirstRow(header), l.checkUnused(known)); err != nil {
		return nil, err
	}
	l.arrange(known)
	return newReader(in, l), nil
}

// SameName reports whether a file that is read with these options has the name that a table's first
// file had. If that file was in a code page, the table may hold its names as they were saved.
func (o *Options) SameName(first, name []byte) bool {
	if bytes.Equal(first, name) {
		return true
	}
	if !utf8.Valid(first) {
		if decoded, err := textfile.NewReader(bytes.NewReader(first), o.Encoding); err == nil {
			first, _ = io.ReadAll(decoded) // reading from memory cannot fail
		}
	}
	return utf8.Valid(first) && Fold(string(first)) == Fold(string(name))
}

// checkFirstRow refuses to take the names of the table's first file for data.
func (l *layout) checkFirstRow(header [][]byte) error {
	if l.header != nil || l.first >= len(l.rows) {
		return nil
	}
	row := l.rows[l.first]
	for c, name := range header {
		if l.isText(name) && bytes.Equal(row.cell(c), name) {
			return fmt.Errorf("line %d has %.40q where the table's header has it, so it is no row of data; pass --header, or --skip to leave it out", row.line, name)
		}
	}
	return nil
}

// checkUnused refuses to leave a column empty if the file may have it under a name that cannot be read.
func (l *layout) checkUnused(known []Known) error {
	if l.header == nil || utf8.Valid(l.header.source) {
		return nil
	}
	for _, k := range known {
		isASCII := utf8.RuneCountInString(k.Spec) == len(k.Spec)
		if k.Unused && !isASCII {
			return l.unknown(k.Spec)
		}
	}
	return nil
}

// arrange makes the known columns the wanted ones.
func (l *layout) arrange(known []Known) {
	needed := l.columns
	l.columns = nil
	l.texts = nil
	for _, k := range known {
		if k.Unused {
			l.columns = append(l.columns, l.findUnused(k.Spec))
			continue
		}
		l.columns = append(l.columns, needed[0])
		needed = needed[1:]
	}
}

func (l *layout) findUnused(spec string) int {
	trial := *l
	trial.columns = nil
	if spec == "" || trial.resolve([]string{spec}) != nil {
		return absent
	}
	c := trial.columns[0]
	if !l.suits(c) {
		l.texts = append(l.texts, l.name(c))
		return absent
	}
	return c
}

// Lacks reports whether the file lacks wanted column i, which is then empty in every row.
func (t *Reader) Lacks(i int) bool { return t.layout.columns[i] == absent }

// Watch makes it an error if the column with this number, which is not wanted, holds a number after all.
func (t *Reader) Watch(number int) { t.watched = append(t.watched, number-1) }

func (t *Reader) checkWatched() error {
	for _, c := range t.watched {
		if cell := t.row.cell(c); (t.layout.isNumber(cell) || amount.Match(cell)) && !t.layout.isMissing(cell) {
			return fmt.Errorf("line %d, %s: %.40q would be lost, since the table has no such column or the file has mostly text in it; "+
				"mend the file, pass --na with that text, or name the columns to add with --columns", t.row.line, t.layout.describe(c), cell)
		}
	}
	return nil
}
