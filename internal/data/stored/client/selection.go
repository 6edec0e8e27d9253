package client

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/schemes"
)

// A Selection is some columns of one version of a table, ready to be asked about. It is for
// one goroutine, and must be closed.
type Selection struct {
	Names     []string
	Rows      int
	Complete  int // the rows that have a value in each of the columns
	Segments  []*Segment
	BlockRows int
	Scheme    schemes.Info

	reader  *reader
	servers []*server // of the table
	columns []int     // indices into the manifest's
	cost    Cost
}

// A Segment is some rows with a key and a fixed point of their own.
type Segment struct {
	Ranges   []decimal.Range // of each column
	Rows     int
	First    int // the complete rows before it
	Complete int // and in it

	stored  segment
	skipped rowSet // no server may learn these
}

// IsComplete reports whether a row, counted from 0, has a value in each of the columns.
func (s *Segment) IsComplete(row int) bool { return !s.skipped.Has(row) }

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
	sel := new(Selection)
	if err := sel.load(s, st, name, columns); err != nil {
		s.close()
		return nil, adviseRepair(err)
	}
	return sel, nil
}

// Close ends the connections.
func (s *Selection) Close() { s.reader.close() }

// Cost returns what the selection has taken so far.
func (s *Selection) Cost() Cost {
	s.cost.WireBytes = 0
	for _, sv := range s.servers {
		s.cost.WireBytes += sv.link.WireBytes()
	}
	return s.cost
}

func (s *Selection) load(session *session, st *state, name string, specs []string) (err error) {
	if st.disagreement() != nil { // a whole change may have come between two of the replies
		if st, err = session.tidy(session.ctx, st.id); err != nil {
			return err
		}
	}
	if err := st.usable(name); err != nil {
		return err
	}
	m := st.latest
	if len(specs) < 1 || len(specs) > protocol.MaxColumns {
		return fmt.Errorf("%d columns asked for; the number must be from 1 to %d", len(specs), protocol.MaxColumns)
	}
	if s.columns, err = m.findAll(specs); err != nil {
		return err
	}
	for _, c := range s.columns {
		s.Names = append(s.Names, m.Columns[c].Name)
	}
	if s.reader, err = session.newReader(st); err != nil {
		return err
	}
	s.Scheme = s.reader.scheme.Info()
	s.BlockRows = m.BlockRows
	s.servers = slices.Clone(session.servers[:m.Servers])
	for _, stored := range m.Segments {
		segment, err := s.loadSegment(stored)
		if err != nil {
			return s.reader.explain(err)
		}
		s.Rows += stored.Rows
		s.Complete += segment.Complete
		s.Segments = append(s.Segments, segment)
	}
	if s.Complete == 0 {
		return fmt.Errorf("no complete row: each of the %d has an empty or NA cell in one of %s", s.Rows, dataset.List(s.Names))
	}
	s.cost.Values = s.Rows * len(s.columns)
	s.cost.ShareBytes = int64(s.cost.Values) * int64(m.Servers*s.reader.scheme.SharesSize(1, 1))
	return nil
}

func (s *Selection) loadSegment(stored segment) (*Segment, error) {
	segment := &Segment{Rows: stored.Rows, First: s.Complete, stored: stored}
	for _, c := range s.columns {
		note, err := s.servers[0].columnNote(s.reader.id, stored, c)
		if err != nil {
			return nil, err
		}
		segment.Ranges = append(segment.Ranges, note.Range)
		segment.skipped = segment.skipped.Union(note.empty)
	}
	segment.Complete = stored.Rows - segment.skipped.Len()
	return segment, nil
}

// Lines returns the line of each row of a segment.
func (s *Selection) Lines(segment *Segment) ([]int32, error) {
	lines, err := s.servers[0].lines(s.reader.id, segment.stored)
	return lines, s.explain(err)
}

// Fetch downloads a segment, and returns the complete rows of each column.
func (s *Selection) Fetch(segment *Segment) ([]*decimal.Column, error) {
	part := dataset.NewPart(len(s.columns))
	_, err := s.reader.read(part, segment.stored, s.columns)
	if err := errors.Join(s.reader.faults...); err != nil {
		return nil, s.explain(err)
	}
	complete := dataset.NewPart(len(s.columns)).Columns
	for c, values := range part.Columns {
		for row := range values.Len() {
			if segment.IsComplete(row) {
				complete[c].Append(values.At(row))
			}
		}
	}
	return complete, err
}

func (s *Selection) explain(err error) error { return adviseRepair(s.reader.explain(err)) }
