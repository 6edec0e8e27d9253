package client

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
)

// A Selection is some columns of one version of a table, ready to be asked about. It is for
// one goroutine, and must be closed.
type Selection struct {
	Names     []string
	Rows      int
	Complete  int        // the rows that have a value in each of the columns
	Segments  []*Segment // those with a complete row
	Others    []*Segment // those without one
	BlockRows int
	Scheme    schemes.Info

	session  *session
	servers  []*server // of the table
	id       []byte
	manifest *manifest
	scheme   *engine.Scheme
	columns  []int // indices into the manifest's
	cost     Cost
}

// A Segment is some rows with a key and a fixed point of their own.
type Segment struct {
	Ranges   []decimal.Range // of each column
	First    int             // the complete rows before it
	Complete int             // and in it

	stored  segment
	skipped protocol.RowSet
}

// A Cost is what the questions so far have taken.
type Cost struct {
	Values, Programs                   int
	Eval, Dec                          time.Duration
	ShareBytes, AnswerBytes, WireBytes int64
}

// Select opens columns of a table. Each is a name, or a number from 1 as in the uploaded
// file; "" is the column of a table that has only one. The context lasts until Close.
func (c *Client) Select(ctx context.Context, name string, columns []string) (*Selection, error) {
	s, st, err := c.open(ctx, name, (*session).read)
	if err != nil {
		return nil, err
	}
	sel := &Selection{session: s, id: st.id, manifest: st.latest}
	if err = st.usable(name); err == nil {
		err = sel.load(columns)
	}
	if err != nil {
		s.close()
		return nil, err
	}
	return sel, nil
}

// Close ends the connections.
func (s *Selection) Close() { s.session.close() }

// Cost returns what the selection has taken so far.
func (s *Selection) Cost() Cost {
	s.cost.WireBytes = s.session.bytes.Load()
	return s.cost
}

func (s *Selection) load(specs []string) (err error) {
	m := s.manifest
	if len(specs) < 1 || len(specs) > protocol.MaxColumns {
		return fmt.Errorf("%d columns asked for; the number must be from 1 to %d", len(specs), protocol.MaxColumns)
	}
	for _, spec := range specs {
		c, err := m.find(spec)
		if err != nil {
			return err
		}
		s.columns = append(s.columns, c)
		s.Names = append(s.Names, m.Columns[c].Name)
	}
	if s.scheme, err = s.session.scheme(m); err != nil {
		return err
	}
	s.Scheme = s.scheme.Info()
	s.BlockRows = m.BlockRows
	s.servers = s.session.servers[:m.Servers]
	for _, stored := range m.Segments {
		segment, err := s.loadSegment(stored)
		if err != nil {
			return err
		}
		s.Rows, s.Complete = s.Rows+stored.Rows, s.Complete+segment.Complete
		if segment.Complete > 0 {
			s.Segments = append(s.Segments, segment)
		} else {
			s.Others = append(s.Others, segment)
		}
	}
	if s.Complete == 0 {
		return fmt.Errorf("no complete row: each of the %d has an empty or NA cell in one of %s", s.Rows, dataset.List(s.Names))
	}
	s.cost.Values = s.Rows * len(s.columns)
	s.cost.ShareBytes = int64(s.cost.Values) * int64(m.Servers*s.scheme.SharesSize(1, 1))
	return nil
}

func (s *Selection) loadSegment(stored segment) (*Segment, error) {
	segment := &Segment{First: s.Complete, stored: stored}
	for _, c := range s.columns {
		note, err := s.fetch(stored, noteKey(c))
		if err != nil {
			return nil, err
		}
		fixed, empty, err := decodeNote(note, stored.Rows)
		if err != nil {
			return nil, err
		}
		segment.Ranges = append(segment.Ranges, fixed)
		segment.skipped = segment.skipped.Union(empty)
	}
	segment.Complete = stored.Rows - segment.skipped.Len()
	return segment, nil
}

// fetch returns a note. It asks only the first server, since the seal would reveal any change.
func (s *Selection) fetch(stored segment, key []byte) ([]byte, error) {
	sv := s.servers[0]
	reply, err := sv.ask(&protocol.Call{Kind: &protocol.Call_Fetch{Fetch: &protocol.Fetch{Table: s.id, Segment: stored.ID, Key: key}}})
	if err != nil {
		return nil, err
	}
	note, err := s.session.key.unseal(reply.Blob, s.id, stored.ID, key)
	if err != nil {
		return nil, sv.fault(err)
	}
	return note, nil
}

// Lines returns the lines of a segment's complete rows, and those of its skipped rows.
func (s *Selection) Lines(segment *Segment) (complete, skipped []int32, err error) {
	note, err := s.fetch(segment.stored, linesKey)
	if err != nil {
		return nil, nil, err
	}
	lines, err := decodeLines(note, segment.stored.Rows)
	for row, line := range lines {
		if segment.skipped.Has(row) {
			skipped = append(skipped, line)
		} else {
			complete = append(complete, line)
		}
	}
	return complete, skipped, err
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
	if number, err := strconv.Atoi(strings.TrimSpace(spec)); err == nil && number >= 1 && number <= m.Width {
		found = matching(func(c column) bool { return c.Number == number })
	} else if len(found) == 0 {
		found = matching(func(c column) bool { return dataset.Fold(c.Name) == dataset.Fold(spec) })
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
