// Package dataset reads columns of exact numbers from tables as people save
// them. It works out the separator, the header and the decimal mark from the
// first lines. Where those allow two readings it stops, and names the flag of
// "dcled run" that settles the matter.
package dataset

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"example.com/dcled/internal/analysis/decimal"
)

// Limits of a table.
const (
	MaxCells = 100_000_000 // in the columns that are asked for
	MaxLine  = 1 << 20     // bytes in a row
)

// Options settle what a file leaves open. The zero value works everything out.
type Options struct {
	Skip      int    // lines to ignore at the top
	Footer    *int   // lines with text to ignore at the end; nil refuses a row of totals there
	Encoding  string // of a file without a byte-order mark
	Separator Separator
	Header    *bool // whether the first row names the columns
	Mark      decimal.Mark
	Missing   []string // more texts that stand for an empty cell
	Decimals  *int     // to round every value to
}

// A Table is the rows that have a number in every column that was asked for.
type Table struct {
	Names   []string // as in the header, or like "column 3"
	Columns []*decimal.Column
	Lines   []int32 // where each row starts, from 1
	Skipped []int32 // the lines of the rows with an empty or NA cell

	// Notes say which lines were taken for something other than data, or may not
	// be data, where the caller could not have known.
	Notes []string
}

// Rows returns the number of rows, without the skipped ones.
func (t *Table) Rows() int { return len(t.Lines) }

// Read returns the given columns, each a name or a number from 1; "" is the
// column of a table that has only one. A table without a single complete row is
// an error.
func Read(r io.Reader, columns []string, o Options) (*Table, error) {
	if err := o.check(columns); err != nil {
		return nil, err
	}
	in, err := newLines(r, o)
	if err != nil {
		return nil, err
	}
	l, err := detect(in, columns, &o)
	if err != nil {
		return nil, err
	}
	in.discard(l.firstLine - 1)
	t := &Table{Notes: l.notes()}
	for _, c := range l.columns {
		t.Names = append(t.Names, l.name(c))
		t.Columns = append(t.Columns, new(decimal.Column))
	}
	if err := t.fill(in, l); err != nil {
		return nil, err
	}
	switch {
	case t.Rows() > 0:
		return t, nil
	case len(t.Skipped) == 0:
		return nil, errors.New("no rows of data below the header")
	case len(columns) == 1:
		return nil, fmt.Errorf("%s has no values: all %d of its cells are empty or NA", l.describe(l.columns[0]), len(t.Skipped))
	}
	return nil, fmt.Errorf("no complete row: each of the %d has an empty or NA cell in one of %s", len(t.Skipped), list(t.Names))
}

func (o *Options) check(columns []string) error {
	switch {
	case len(columns) == 0:
		return errors.New("no column asked for")
	case o.Skip < 0:
		return errors.New("--skip cannot be negative")
	case o.Footer != nil && (*o.Footer < 0 || *o.Footer > sampleLines):
		return fmt.Errorf("--footer must be from 0 to %d", sampleLines)
	case o.Decimals != nil && (*o.Decimals < 0 || *o.Decimals > decimal.MaxExponent):
		return fmt.Errorf("--round must be from 0 to %d", decimal.MaxExponent)
	}
	return nil
}

func (t *Table) fill(in *lines, l *layout) error {
	notations, missing := l.notations(), l.missingValues()
	values := make([]decimal.Number, len(l.columns))
	row, sums := new(record), totals{layout: l}
	for {
		if err := row.read(in, l.separator); errors.Is(err, io.EOF) {
			return sums.report(t)
		} else if err != nil {
			return err
		}
		if row.isEmpty() {
			continue
		}
		if err := l.checkWidth(row); err != nil {
			return err
		}
		if (len(t.Lines)+len(t.Skipped)+1)*len(values) > MaxCells {
			return fmt.Errorf("line %d: past the limit of %d cells", row.line, MaxCells)
		}
		complete := true
		for i, c := range l.columns {
			cell := row.cell(c)
			if l.isMissing(cell) {
				complete = false
				continue
			}
			var err error
			if values[i], err = notations[i].parse(cell); err != nil {
				return l.cellError(row, c, err, t.Rows() == 0)
			}
			complete = complete && !slices.ContainsFunc(missing, values[i].Equal)
		}
		if complete {
			t.add(row.line, values, l.Decimals)
			sums.see(row)
		} else {
			t.Skipped = append(t.Skipped, int32(row.line))
		}
	}
}

func (t *Table) add(line int, values []decimal.Number, decimals *int) {
	t.Lines = append(t.Lines, int32(line))
	for i, v := range values {
		if decimals != nil {
			v = v.Round(*decimals)
		}
		t.Columns[i].Append(v)
	}
}

// checkWidth refuses a row whose cells may have slipped into other columns.
func (l *layout) checkWidth(row *record) error {
	if row.filled() <= l.width && len(row.cells) >= l.minWidth {
		return nil
	}
	return fmt.Errorf("line %d: %.60q has %d cells but the table has %d columns (separator: %s); "+
		"mend the line, or pass --separator, --skip for a title or --footer for closing notes",
		row.line, row.join(l.separator), len(row.cells), l.width, l.separator)
}
