package client

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
)

// openAppended finds the table's columns in a file, and reads it as the first file was read.
func (m *manifest) openAppended(r io.Reader, o UploadOptions) (*dataset.Reader, error) {
	o.Format.Missing = slices.Concat(m.Missing, o.Format.Missing)
	o.Format.Decimals = cmp.Or(o.Format.Decimals, m.Decimals)
	if !m.HasHeader { // or a damaged first row might be dropped as one
		o.Format.Header = cmp.Or(o.Format.Header, new(false))
	}
	chosen, _ := m.findAll(o.Columns) // checked with the other options
	known := make([]dataset.Known, len(m.Columns))
	for i, c := range m.Columns {
		known[i] = dataset.Known{HasCommas: c.Notation.Mark == decimal.Comma, Unused: !c.HasValues}
		switch {
		case !slices.Contains(chosen, i):
		case m.byNumber(c, o):
			known[i].Spec = strconv.Itoa(c.Number)
		default:
			known[i].Spec = c.Name
		}
	}
	in, err := dataset.Continue(r, known, m.header(), o.Format)
	if errors.Is(err, dataset.ErrNoHeader) {
		return nil, errHeader
	}
	if err != nil {
		return nil, err
	}
	for number := 1; number <= in.Width && o.Columns == nil; number++ {
		if !slices.Contains(in.Numbers, number) && !m.leftOut(in, number, o.Format) {
			in.Watch(number)
		}
	}
	return in, m.match(in, o)
}

// leftOut reports whether the first file had this column of an appended one too, and the table did not take it.
func (m *manifest) leftOut(in *dataset.Reader, number int, format dataset.Options) bool {
	if in.Header != nil && m.Header != nil {
		name := in.Header[number-1]
		same := func(old []byte) bool { return format.SameName(old, name) }
		if number > len(m.Header) || !same(m.Header[number-1]) { // it may have moved
			number = 1 + slices.IndexFunc(m.Header, same)
		}
	}
	return number >= 1 && number <= m.Width && !slices.ContainsFunc(m.Columns, func(c column) bool { return c.Number == number })
}

// header returns the names in the first file, or as many of them as the manifest has.
func (m *manifest) header() [][]byte {
	if m.Header != nil || !m.HasHeader {
		return m.Header
	}
	names := make([][]byte, m.Width)
	for _, c := range m.Columns {
		names[c.Number-1] = []byte(c.Name)
	}
	return names
}

// byNumber reports whether an appended file has a column at its old place, rather than under its old name.
func (m *manifest) byNumber(c column, o UploadOptions) bool {
	return c.ByPosition || !m.HasHeader || o.Format.Header != nil && !*o.Format.Header
}

// mayBeCalled reports whether an appended file may have this name at the position of c. A column
// that had no name may get a new one, but not that of another column.
func (m *manifest) mayBeCalled(c column, name []byte, format dataset.Options) bool {
	same := func(old []byte) bool { return format.SameName(old, name) }
	old := m.Header[c.Number-1]
	return same(old) || len(old) == 0 && !slices.ContainsFunc(m.Header, same)
}

// isCoveredBy reports whether specs name all columns that have values, and none that the table lacks.
func (m *manifest) isCoveredBy(specs []string) bool {
	chosen, err := m.findAll(specs)
	for i, c := range m.Columns {
		if c.HasValues && !slices.Contains(chosen, i) {
			return false
		}
	}
	return err == nil
}

var errHeader = errors.New("it lacks the names that the table's first file had; pass --header if its first line has names, or else --no-header if its columns are in the same places")

// match refuses an appended file whose values might land in the wrong column, since appended rows
// cannot be removed.
func (m *manifest) match(in *dataset.Reader, o UploadOptions) error {
	if m.HasHeader && in.Header == nil && o.Format.Header == nil {
		return errHeader
	}
	for i, c := range m.Columns {
		switch first := slices.Index(in.Numbers, in.Numbers[i]); {
		case in.Lacks(i):
		case m.byNumber(c, o) && in.Width != m.Width:
			return fmt.Errorf("it has %d columns, and the table's first file had %d; without names they cannot be matched", in.Width, m.Width)
		case c.ByPosition && m.Header != nil && in.Header != nil && !m.mayBeCalled(c, in.Header[c.Number-1], o.Format):
			name := in.Header[c.Number-1]
			hint := ""
			if !utf8.Valid(name) {
				hint = "pass --encoding if it is in a code page, "
			}
			return fmt.Errorf("its column %d is %.40q, and the table's is %.40q; put the columns in the order of the first file, "+
				"%sor pass --no-header --skip 1 if only the names differ", c.Number, name, m.Header[c.Number-1], hint)
		case first != i:
			return fmt.Errorf("its column %d would fill both %.40q and %.40q", in.Numbers[i], m.Columns[first].Name, c.Name)
		}
	}
	return nil
}

// findAll returns the indices of some columns, or of all for nil.
func (m *manifest) findAll(specs []string) (indices []int, err error) {
	if specs == nil {
		for i := range m.Columns {
			indices = append(indices, i)
		}
	}
	for _, spec := range specs {
		i, err := m.find(spec)
		if err != nil {
			return nil, err
		}
		indices = append(indices, i)
	}
	return indices, nil
}

// find returns the index of a column.
func (m *manifest) find(spec string) (int, error) {
	matching := func(such func(column) bool) (indices []int) {
		for i, c := range m.Columns {
			if such(c) {
				indices = append(indices, i)
			}
		}
		return indices
	}
	found := matching(func(c column) bool { return c.Name == spec || spec == "" })
	if len(found) == 0 {
		found = matching(func(c column) bool { return dataset.Fold(c.Name) == dataset.Fold(spec) })
	}
	if len(found) == 0 || dataset.ColumnNumber(spec) > 0 && len(found) > 1 {
		found = matching(func(c column) bool { return c.Number == dataset.ColumnNumber(spec) })
	}
	if err := dataset.CheckNumber(spec, m.header()); err != nil {
		return 0, err
	}
	switch names := dataset.List(m.info().Columns); {
	case len(found) == 1:
		return found[0], nil
	case spec == "":
		return 0, fmt.Errorf("no column chosen, as with --column; the table has %s", names)
	case len(found) == 0:
		return 0, fmt.Errorf("unknown column %.40q; the table has %s", spec, names)
	}
	return 0, fmt.Errorf("columns %d and %d are both called %.40q; give the column by its number", m.Columns[found[0]].Number, m.Columns[found[1]].Number, spec)
}
