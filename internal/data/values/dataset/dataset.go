// Package dataset reads columns of exact numbers from tables as people save
// them. It works out the separator, the header and the decimal mark from the
// first lines.
//
// One rule covers its guesses: where a file has evidence for two readings that give other numbers,
// that is an error. It names the flag of "dcled run" that settles the matter.
package dataset

import (
	"errors"
	"fmt"
	"io"

	"example.com/dcled/internal/data/values/decimal"
)

// Limits of a table.
const (
	MaxCells = 100_000_000 // in the columns that are asked for
	MaxLine  = 1 << 20     // bytes in a row
)

// Options settle what a file leaves open. The zero value works everything out.
type Options struct {
	Skip      int    // lines to ignore at the top
	Footer    *int   // lines with text to ignore at the end; 0 also takes rows of totals for data
	Encoding  string // of a file without a byte-order mark; "" takes it for UTF-8
	Separator Separator
	Quoting   Quoting
	Header    *bool // whether the first row names the columns
	Comments  *bool // whether every row that starts like a comment is one, or none
	Mark      decimal.Mark
	Missing   []string // more texts that stand for an empty cell
	Decimals  *int     // to round every value to

	// These are for a file that adds rows to a table.
	continues   bool // so a column's number is never meant as a name
	afterCommas bool // the table has had decimal commas
}

// A Table is the rows that have a number in every column that was asked for.
type Table struct {
	Names   []string // as in the header, or like "column 3"
	Columns []*decimal.Column
	Lines   []int32  // where each row starts, from 1
	Skipped []int32  // the lines of the rows with an empty or NA cell
	Notes   []string // on what was left out
}

// Rows returns the number of rows, without the skipped ones.
func (t *Table) Rows() int { return len(t.Lines) }

// Read returns the given columns, each a name or a number from 1; "" is the
// column of a table that has only one. A table without a single complete row is
// an error.
func Read(r io.Reader, columns []string, o Options) (*Table, error) {
	in, err := Open(r, append([]string{}, columns...), o) // nil would mean all columns
	if err != nil {
		return nil, err
	}
	t := &Table{Names: in.Names, Columns: newColumns(len(columns))}
	if err := t.fill(in); err != nil {
		return nil, err
	}
	switch {
	case t.Rows() > 0:
		return t, nil
	case len(t.Skipped) == 0:
		return nil, errors.New("no rows of data below the header")
	case len(columns) == 1:
		return nil, fmt.Errorf("%s has no values: all %d of its cells are empty or NA", in.layout.describe(in.layout.columns[0]), len(t.Skipped))
	}
	return nil, fmt.Errorf("no complete row: each of the %d has an empty or NA cell in one of %s", len(t.Skipped), List(t.Names))
}

func (o *Options) check() error {
	switch {
	case o.Skip < 0:
		return errors.New("--skip cannot be negative")
	case o.Footer != nil && (*o.Footer < 0 || *o.Footer > sampleLines):
		return fmt.Errorf("--footer must be from 0 to %d", sampleLines)
	case o.Decimals != nil && (*o.Decimals < 0 || *o.Decimals > decimal.MaxExponent):
		return fmt.Errorf("--round must be from 0 to %d", decimal.MaxExponent)
	}
	return nil
}

func (t *Table) fill(in *Reader) error {
	for {
		if err := in.next(); errors.Is(err, io.EOF) {
			t.Notes = in.Notes
			return nil
		} else if err != nil {
			return err
		}
		if (len(t.Lines)+len(t.Skipped)+1)*len(t.Columns) > MaxCells {
			return fmt.Errorf("line %d: past the limit of %d cells", in.row.line, MaxCells)
		}
		if in.present < len(t.Columns) {
			t.Skipped = append(t.Skipped, int32(in.row.line))
			continue
		}
		t.Lines = append(t.Lines, int32(in.row.line))
		for i, v := range in.values {
			t.Columns[i].Append(v)
		}
	}
}

func newColumns(n int) []*decimal.Column {
	columns := make([]*decimal.Column, n)
	for i := range columns {
		columns[i] = new(decimal.Column)
	}
	return columns
}
