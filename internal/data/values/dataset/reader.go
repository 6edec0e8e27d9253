package dataset

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"example.com/dcled/internal/data/values/decimal"
)

// A Reader goes through a table of any length in bounded memory.
type Reader struct {
	Names     []string // as in [Table]
	Numbers   []int    // of the same columns in the file, from 1
	Width     int      // the file's columns
	Header    [][]byte // the names of all of those, which need not be valid UTF-8; nil if it has none
	FirstLine int      // of the data
	Notes     []string // as in [Table]; some come only at the end

	in        *lines
	layout    *layout
	notations []notation
	missing   []decimal.Number
	totals    totals
	comments  comments
	counted   bool  // some row has had a value
	watched   []int // columns that are not read, and so must not hold numbers

	// The last row.
	row     record
	values  []decimal.Number // 0 for an empty cell
	empty   []bool
	present int
}

// Open works out the layout of a table. The columns are as for [Read]; nil means all
// that hold numbers.
func Open(r io.Reader, columns []string, o Options) (*Reader, error) {
	in, err := newLines(r, o)
	if err != nil {
		return nil, err
	}
	l, err := detect(in, columns, &o)
	if err != nil {
		return nil, err
	}
	return newReader(in, l), nil
}

func newReader(in *lines, l *layout) *Reader {
	in.discard(l.firstLine - 1)
	t := &Reader{
		Width: l.width, FirstLine: l.firstLine,
		in: in, layout: l, notations: l.notations(), missing: l.missingValues(), totals: newTotals(l),
		comments: comments{separator: l.separator, hashedData: l.hashesAreData()},
		values:   make([]decimal.Number, len(l.columns)), empty: make([]bool, len(l.columns)),
	}
	for _, c := range l.columns {
		t.Names = append(t.Names, l.name(c))
		t.Numbers = append(t.Numbers, c+1)
	}
	if l.header != nil {
		for c := range l.width {
			t.Header = append(t.Header, l.header.cell(c))
		}
	}
	if len(l.texts) > 0 {
		t.Notes = append(t.Notes, "columns of text are left out: "+List(l.texts))
	}
	return t
}

// next reads a row of data, or returns [io.EOF].
func (t *Reader) next() error {
	l := t.layout
	row := &t.row
	for {
		if l.Comments != nil && *l.Comments {
			t.in.skipComments(l.separator)
		}
		above := t.in.texts
		if err := row.read(t.in, l.separator, l.Quoting); errors.Is(err, io.EOF) {
			return cmp.Or(t.finish(), err)
		} else if err != nil {
			return err
		}
		if row.isEmpty() || l.repeatsHeader(row) {
			continue
		}
		err := t.parse()
		if l.Comments == nil {
			err = t.comments.check(row, t.present > 0, err)
		}
		switch {
		case errors.Is(err, errComment):
		case err != nil || t.present == 0:
			return err
		case !t.totals.leavesOut(row, above, t.values, t.empty):
			t.counted = true
			t.round()
			return nil
		}
	}
}

// round comes last, since a total is the sum of the values as they are written.
func (t *Reader) round() {
	if decimals := t.layout.Decimals; decimals != nil {
		for i, v := range t.values {
			t.values[i] = v.Round(*decimals)
		}
	}
}

// repeatsHeader reports whether a row is the header again, as in files that were joined.
func (l *layout) repeatsHeader(row *record) bool {
	if l.header == nil || !bytes.Equal(row.source, l.header.source) {
		return false
	}
	return row.quoted || slices.ContainsFunc(row.cells, l.isText) || slices.ContainsFunc(row.cells, period.Match)
}

// finish raises the doubts that only the whole file could have settled.
func (t *Reader) finish() error {
	for i, n := range t.notations {
		if n.doubtful != nil {
			return t.layout.cellError(n.doubtfulLine, t.layout.columns[i], n.doubtful, errAmbiguous, false)
		}
	}
	if t.totals.leftOut > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("rows of totals left out: %d", t.totals.leftOut))
	}
	return t.totals.check(t.in.texts)
}

// parse takes the values from the last row.
func (t *Reader) parse() error {
	l := t.layout
	row := &t.row
	if row.multiline && l.Quoting == "" {
		if err := t.checkQuotes(row); err != nil {
			return err
		}
	}
	if err := l.checkWidth(row); err != nil {
		return err
	}
	t.present = 0
	for i, c := range l.columns {
		var value decimal.Number
		empty := l.isMissing(row.cell(c))
		if !empty {
			var err error
			if value, err = t.notations[i].parse(row.cell(c), row.line); err != nil {
				return l.cellError(row.line, c, row.cell(c), err, !t.counted)
			}
			empty = len(t.missing) > 0 && slices.ContainsFunc(t.missing, value.Equal)
		}
		t.values[i], t.empty[i] = (decimal.Number{}), empty
		if !empty {
			t.values[i] = value
			t.present++
		}
	}
	return t.checkWatched()
}

// A Part is consecutive rows of a table, including those with empty cells.
type Part struct {
	Columns []*decimal.Column // with 0 for an empty cell
	Empty   [][]int32         // for each column, the rows in which it is empty
	Lines   []int32
}

// NewPart returns one without rows.
func NewPart(columns int) *Part {
	return &Part{Columns: newColumns(columns), Empty: make([][]int32, columns)}
}

// Next returns at most the given number of rows. A part with fewer is the last, and may be empty.
func (t *Reader) Next(rows int) (*Part, error) {
	p := NewPart(len(t.values))
	for len(p.Lines) < rows {
		if err := t.next(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		for i, v := range t.values {
			p.Columns[i].Append(v)
			if t.empty[i] {
				p.Empty[i] = append(p.Empty[i], int32(len(p.Lines)))
			}
		}
		p.Lines = append(p.Lines, int32(t.row.line))
	}
	return p, nil
}

// checkWidth refuses a row whose cells may have slipped into other columns.
func (l *layout) checkWidth(row *record) error {
	if row.filled() <= l.width && len(row.cells) >= l.minWidth {
		return nil
	}
	advice := "mend the line, or pass --separator, --skip for a title or --footer for closing notes"
	if row.mayEscape(l.Quoting) || row.multiline {
		advice = row.quoteAdvice(l.Quoting)
	}
	return fmt.Errorf("line %d: %s has %d cells but the table has %d columns (separator: %s); %s",
		row.line, row.show(), len(row.cells), l.width, l.separator, advice)
}
