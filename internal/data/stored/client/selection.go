package client

import (
	"context"
	"fmt"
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
	s, st, err := c.open(ctx, name)
	if err != nil {
		return nil, err
	}
	sel := &Selection{session: s}
	if err := sel.load(st, name, columns); err != nil {
		s.close()
		return nil, adviseRepair(err)
	}
	return sel, nil
}

// Close ends the connections.
func (s *Selection) Close() { s.session.close() }

// Cost returns what the selection has taken so far.
func (s *Selection) Cost() Cost {
	s.cost.WireBytes = 0
	for _, sv := range s.session.servers {
		s.cost.WireBytes += sv.link.WireBytes()
	}
	return s.cost
}

func (s *Selection) load(st *state, name string, specs []string) (err error) {
	if st.disagreement() != nil { // a whole change may have come between two of the replies
		if st, err = s.session.tidy(st.id); err != nil {
			return err
		}
	}
	if err := st.usable(name); err != nil {
		return err
	}
	m := st.latest
	s.id = st.id
	s.manifest = m
	if len(specs) < 1 || len(specs) > protocol.MaxColumns {
		return fmt.Errorf("%d columns asked for; the number must be from 1 to %d", len(specs), protocol.MaxColumns)
	}
	if s.columns, err = m.findAll(specs); err != nil {
		return err
	}
	for _, c := range s.columns {
		s.Names = append(s.Names, m.Columns[c].Name)
	}
	if s.scheme, err = s.session.newScheme(m); err != nil {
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
		s.Rows += stored.Rows
		s.Complete += segment.Complete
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
		note, err := s.servers[0].columnNote(s.id, stored, c)
		if err != nil {
			return nil, err
		}
		segment.Ranges = append(segment.Ranges, note.Range)
		segment.skipped = segment.skipped.Union(note.empty)
	}
	segment.Complete = stored.Rows - segment.skipped.Len()
	return segment, nil
}

// Lines returns the lines of a segment's complete rows, and those of its skipped rows.
func (s *Selection) Lines(segment *Segment) (complete, skipped []int32, err error) {
	lines, err := s.servers[0].lines(s.id, segment.stored)
	for row, line := range lines {
		if segment.skipped.Has(row) {
			skipped = append(skipped, line)
		} else {
			complete = append(complete, line)
		}
	}
	return complete, skipped, adviseRepair(err)
}
