package client

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/integers"
)

// An appendedFile is an upload that adds rows. Those cannot be removed, so it refuses whatever would
// change the meaning of the table, or what can be asked of it.
type appendedFile struct {
	writer
	earlier []segment
	reaches map[int]int // of the columns in those, as far as they were needed
}

// append is [session.upload] for such a file. asked holds what the options say of the table.
func (s *session) append(st *state, asked *manifest, r io.Reader, o UploadOptions, receipt func() []byte) (*Upload, error) {
	if err := st.usable(asked.Name); err != nil {
		return nil, err
	}
	m := new(*st.latest)
	m.Columns = slices.Clone(m.Columns)
	m.Segments = slices.Clone(m.Segments)
	t, err := s.newTable(st.id, m)
	if err != nil {
		return nil, err
	}
	f := &appendedFile{writer: writer{table: t}, earlier: st.latest.Segments, reaches: map[int]int{}}
	if err := cmp.Or(f.findUnused(), m.checkOptions(asked, o)); err != nil {
		return nil, err
	}
	in, err := m.openAppended(r, o)
	if errors.Is(err, dataset.ErrEmpty) {
		return &Upload{Info: m.info(), Notes: []string{"the file is empty"}}, nil
	}
	if err != nil {
		return nil, &InputError{err}
	}
	f.shift = m.LastLine + 1 - in.FirstLine
	added, err := f.writeFile(in, f.admit)
	switch {
	case err != nil:
		return nil, err
	case added == 0:
		return &Upload{Info: m.info(), Notes: in.Notes}, nil
	case st.unsettled(receipt()):
		return &Upload{Info: st.latest.info(), Notes: []string{"an interrupted run had already appended these rows, so they were not added again"}}, nil
	}
	m.Receipt = nil
	st.advance(m)
	return &Upload{m.info(), added, in.Notes}, s.change(st.id, m, receipt(), true)
}

func (m *manifest) checkOptions(asked *manifest, o UploadOptions) error {
	otherDegree := o.Degree != 0 && asked.Servers != m.Servers
	otherBackend := cmp.Or(o.Backend, catalog.Auto) != catalog.Auto && asked.Backend != m.Backend
	if otherDegree || otherBackend || !m.isCoveredBy(o.Columns) {
		return fmt.Errorf("table %.80q has degree %d, the back end %s and its own columns; an append cannot change those", m.Name, m.Servers, m.Backend)
	}
	return nil
}

// findUnused asks the notes whether each column has a value, if the manifest does not say.
func (f *appendedFile) findUnused() error {
	for c := range f.manifest.Columns {
		column := &f.manifest.Columns[c]
		if column.HasValues != nil {
			continue
		}
		found := false
		for i := 0; i < len(f.earlier) && !found; i++ {
			note, err := f.servers[0].columnNote(f.id, f.earlier[i], c)
			if err != nil {
				return err
			}
			found = note.empty.Len() < f.earlier[i].Rows
		}
		column.HasValues = &found
	}
	return nil
}

// admit refuses values that would lower the reach of a column.
func (f *appendedFile) admit(ranges []decimal.Range, rows int) error {
	for c, fixed := range ranges {
		reach := f.reach(fixed, rows)
		if reach == f.manifest.Servers {
			continue
		}
		before, err := f.earlierReach(c)
		if err != nil {
			return err
		}
		if reach < before {
			return &InputError{fmt.Errorf("in %.40q the values span %d digits, which is too many for the table's field: queries that work now would be refused. "+
				"No row was added; %s", f.manifest.Columns[c].Name, fixed.Digits(), f.remedy(fixed, rows, before))}
		}
	}
	return nil
}

func (f *appendedFile) earlierReach(c int) (int, error) {
	reach, ok := f.reaches[c]
	if ok {
		return reach, nil
	}
	reach = f.manifest.Servers
	for _, s := range f.earlier {
		note, err := f.servers[0].columnNote(f.id, s, c)
		if err != nil {
			return 0, err
		}
		reach = min(reach, f.reach(note.Range, s.Rows))
	}
	f.reaches[c] = reach
	return reach, nil
}

func (f *appendedFile) remedy(fixed decimal.Range, rows, reach int) string {
	remedy := "upload these rows as a table of their own"
	if f.manifest.Backend != integers.WideBackend {
		remedy = "download the table, and upload all rows as a new one with --backend " + integers.WideBackend
	}
	for decimals := -fixed.Exp - 1; decimals >= 0; decimals-- {
		if f.reach(fixed.Round(decimals), rows) >= reach {
			return fmt.Sprintf("pass --round %d, which changes the data, or %s", decimals, remedy)
		}
	}
	return remedy
}
