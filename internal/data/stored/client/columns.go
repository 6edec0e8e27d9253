package client

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
)

// describe takes the columns of a new table from its file.
func (m *manifest) describe(in *dataset.Reader, o UploadOptions) error {
	if len(in.Names) > protocol.MaxColumns {
		return fmt.Errorf("%d columns are past the limit of %d; choose some with --columns", len(in.Names), protocol.MaxColumns)
	}
	m.Width = in.Width
	m.HasHeader = in.Header != nil
	m.Missing = o.Format.Missing
	m.Decimals = o.Format.Decimals
	for i, name := range in.Names {
		if slices.Index(in.Numbers, in.Numbers[i]) != i {
			return fmt.Errorf("column %d is asked for twice", in.Numbers[i])
		}
		m.Columns = append(m.Columns, column{name, in.Numbers[i], !in.HasName(i)})
		if !in.HasName(i) {
			m.Header = in.Header
		}
	}
	return nil
}

// toAppend checks the options against the table, and returns the columns to look for in the file.
func (m *manifest) toAppend(asked *manifest, o UploadOptions) (columns []string, err error) {
	if o.Degree != 0 && asked.Servers != m.Servers || cmp.Or(o.Backend, catalog.Auto) != catalog.Auto && asked.Backend != m.Backend || o.Columns != nil && !m.hasJust(o.Columns) {
		return nil, fmt.Errorf("table %.80q has degree %d, the back end %s and its own columns; an append cannot change those", m.Name, m.Servers, m.Backend)
	}
	m.Segments = slices.Clone(m.Segments)
	for _, c := range m.Columns {
		if m.byNumber(c, o) {
			columns = append(columns, strconv.Itoa(c.Number))
		} else {
			columns = append(columns, c.Name)
		}
	}
	return columns, nil
}

// byNumber reports whether an appended file has a column at its old place, rather than under its old name.
func (m *manifest) byNumber(c column, o UploadOptions) bool {
	return c.ByPosition || !m.HasHeader || o.Format.Header != nil && !*o.Format.Header
}

// mayBeCalled reports whether an appended file may have this name at the position of c. A column
// that had no name may get a new one, but not that of another column.
func (m *manifest) mayBeCalled(c column, name []byte) bool {
	same := func(old []byte) bool { return dataset.SameName(old, name) }
	old := m.Header[c.Number-1]
	return same(old) || len(old) == 0 && !slices.ContainsFunc(m.Header, same)
}

// hasJust reports whether specs name all of the table's columns, and no other.
func (m *manifest) hasJust(specs []string) bool {
	named := map[int]bool{}
	for _, spec := range specs {
		c, err := m.find(spec)
		named[c] = true
		if err != nil {
			return false
		}
	}
	return len(named) == len(m.Columns)
}

var errHeader = errors.New("it seems to have no header, and the table's first file had one; pass --no-header if its columns are in the same places, or --header")

// match refuses an appended file whose values might land in the wrong column, since appended rows
// cannot be removed.
func (m *manifest) match(in *dataset.Reader, o UploadOptions) error {
	if m.HasHeader && in.Header == nil && o.Format.Header == nil {
		return errHeader
	}
	for i, c := range m.Columns {
		switch first := slices.Index(in.Numbers, in.Numbers[i]); {
		case m.byNumber(c, o) && in.Width != m.Width:
			return fmt.Errorf("it has %d columns, and the table's first file had %d; without names they cannot be matched", in.Width, m.Width)
		case c.ByPosition && m.Header != nil && in.Header != nil && !m.mayBeCalled(c, in.Header[c.Number-1]):
			return fmt.Errorf("its column %d is %.40q, and the table's is %.40q; put the columns in the order of the first file, "+
				"or pass --no-header --skip 1 if only the names differ", c.Number, in.Header[c.Number-1], m.Header[c.Number-1])
		case first != i:
			return fmt.Errorf("its column %d would fill both %.40q and %.40q", in.Numbers[i], m.Columns[first].Name, c.Name)
		}
	}
	return nil
}
