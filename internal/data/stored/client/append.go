package client

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
)

// append is [session.upload] for a file that adds rows. Those cannot be removed, so it refuses whatever would
// change the meaning of the table, or what can be asked of it. asked holds what the options say of the table.
func (s *session) append(st *state, asked *manifest, r io.Reader, o UploadOptions, fileHash func() uint64) (*Upload, error) {
	if err := st.usable(asked.Name); err != nil {
		return nil, err
	}
	if err := s.recall(st, st.latest); err != nil {
		return nil, err
	}
	m := new(*st.latest)
	if o.Degree != 0 && asked.Servers != m.Servers || m.hasOtherBackend(asked, o) || !m.isCoveredBy(o.Columns) {
		return nil, fmt.Errorf("table %.80q has degree %d, the back end %s and its own columns; an append cannot change those", m.Name, m.Servers, m.Backend)
	}
	t, err := s.newTable(st.id, m)
	if err != nil {
		return nil, err
	}
	in, err := m.openAppended(r, o)
	if errors.Is(err, dataset.ErrEmpty) {
		return &Upload{Info: m.info(), Notes: []string{"the file is empty"}}, nil
	}
	if err != nil {
		return nil, &InputError{err}
	}
	w := &writer{t, m.newRowHash(), m.LastLine + 1 - in.FirstLine}
	added, err := w.writeFile(in, func(ranges []decimal.Range, rows int) error { return t.keepsReach(st.latest.Segments, ranges, rows) })
	if err != nil || added == 0 {
		return &Upload{Info: m.info(), Notes: in.Notes}, err
	}
	given := receipt{w.given.sum, fileHash(), o.Again}
	if m.isRetry(given) {
		u := &Upload{Info: st.latest.info(), Notes: []string{"an interrupted run had already appended these rows"}, unconfirmed: st.latest}
		return u, s.each(s.servers, func(sv *server) error { return sv.do(&protocol.Call{Kind: &protocol.Call_Abort{}}) }) // which drops the second copy
	}
	if err := m.checkNew(given, w.given.grown); err != nil {
		return nil, err
	}
	m.Receipts = append(m.Receipts, given)
	m.Unconfirmed = true
	st.advance(m)
	return &Upload{m.info(), added, in.Notes, m}, s.change(st.id, m, true)
}

func (m *manifest) hasOtherBackend(asked *manifest, o UploadOptions) bool {
	return cmp.Or(o.Backend, catalog.Auto) != catalog.Auto && asked.Backend != m.Backend
}

// keepsReach refuses values that would be lost, or have a lower reach than the earlier ones of their column.
func (t table) keepsReach(earlier []segment, ranges []decimal.Range, rows int) error {
	for c, fixed := range ranges {
		reach, needed := t.reach(fixed, rows), t.manifest.Servers
		for i := 0; i < len(earlier) && reach < needed; i++ {
			note, err := t.servers[0].columnNote(t.id, earlier[i], c)
			if err != nil {
				return err
			}
			needed = max(0, min(needed, t.reach(note.Range, earlier[i].Rows)))
		}
		if reach < needed {
			return t.tooManyDigits(c, fixed, rows, needed)
		}
	}
	return nil
}
