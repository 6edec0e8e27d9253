package dataset

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"unicode/utf8"

	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/textfile"
)

// A Known is a column of a table to which a file adds rows.
type Known struct {
	Spec     string // as for [Read]
	Notation Notation

	// Unused marks a column that has had no number so far. It stays empty if its Spec is "", or if
	// the file lacks it or has text in it.
	Unused bool
}

// A Notation is what files have shown of how a column writes its numbers. The zero value is nothing.
type Notation struct {
	Mark    decimal.Mark
	Grouped bool `json:",omitempty"` // the other mark stands between thousands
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
	var needed []string
	for _, k := range known {
		if !k.Unused {
			needed = append(needed, k.Spec)
		}
	}
	l, err := detect(in, needed, &o)
	if errors.Is(err, ErrNoHeader) && o.Header == nil {
		return nil, explainHeader(in, needed, header, o, err)
	}
	if err != nil {
		return nil, err
	}
	if err := l.checkFirstRow(header); err != nil {
		return nil, err
	}
	if err := l.checkUnused(known); err != nil {
		return nil, err
	}
	notes := l.notes()
	notes = append(notes, l.arrange(known)...)
	return newReader(in, l, notes), nil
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

// explainHeader is for a file whose first line looks like data. If that line has some of the table's
// names, as a row of years may, it is a header that lacks the others.
func explainHeader(in *lines, needed []string, header [][]byte, o Options, noHeader error) error {
	o.Header = new(true)
	l, err := detect(in, []string{"1"}, &o)
	isOld := func(name []byte) bool {
		return len(name) > 0 && slices.ContainsFunc(header, func(old []byte) bool { return o.SameName(old, name) })
	}
	if err != nil || !slices.ContainsFunc(l.header.cells, isOld) {
		return noHeader
	}
	if err := l.resolve(needed); err != nil {
		return err
	}
	return noHeader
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

// arrange makes the known columns the wanted ones, and returns notes on what that leaves out.
func (l *layout) arrange(known []Known) (notes []string) {
	needed := l.columns
	l.known = known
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
	var others []string
	for c := range l.width {
		if l.hasNumbers(c) && !slices.Contains(l.columns, c) {
			others = append(others, l.name(c))
		}
	}
	if others != nil {
		notes = append(notes, "columns that the table does not have are left out: "+List(others))
	}
	return notes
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

// inherit adds what the table knows to what the sample shows of each of the file's columns. It reports
// whether the two contradict each other anywhere.
func (l *layout) inherit(all []notation) (contested bool) {
	for i, k := range l.known {
		if l.columns[i] == absent || k.Notation.Mark == 0 {
			continue
		}
		own := &all[l.columns[i]]
		if own.mark == k.Notation.Mark.Other() {
			contested = true
			continue
		}
		// Commas between the columns mostly go with decimal points, as in a download. That gets a note.
		own.presumed = own.mark == 0 && k.Notation.Mark == decimal.Comma && l.separator == Comma
		own.mark = k.Notation.Mark
		own.grouped = own.grouped || k.Notation.Grouped
	}
	return contested
}

// Lacks reports whether the file lacks wanted column i, which is then empty in every row.
func (t *Reader) Lacks(i int) bool { return t.layout.columns[i] == absent }

// Notation returns what the rows so far have shown of wanted column i.
func (t *Reader) Notation(i int) Notation {
	n := t.notations[i]
	if n.presumed && n.mark == decimal.Point { // as it is in a file that shows nothing
		return Notation{}
	}
	return Notation{n.mark, n.grouped}
}

// With returns n and what a later file adds to it. The first mark stays.
func (n Notation) With(later Notation) Notation {
	if n.Mark != 0 && n.Mark != later.Mark {
		return n
	}
	return Notation{later.Mark, n.Grouped || later.Grouped}
}
