package client

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
)

// A reader gets a table's rows back. With the key, one server's shares determine them, and the tags
// show whether they are whole. It checks every server until that one fails, and so learns of all that do.
type reader struct {
	table
	sound  []*server // those that have not failed
	faults []error   // the first failure of each server
}

// newReader needs a session that holds no lock, since it loses the stream of a server that fails.
func (s *session) newReader(st *state) (*reader, error) {
	t, err := s.newTable(st.id, st.latest)
	if err != nil {
		return nil, err
	}
	r := &reader{table: t, faults: make([]error, st.involved())}
	for j := range r.faults {
		if st.faults[j] == nil {
			r.faults[j] = s.servers[j].unusable
		}
		if st.faults[j] == nil && r.faults[j] == nil {
			r.sound = append(r.sound, s.servers[j])
		}
	}
	return r, nil
}

// fromAny returns what get has from the first server at which it succeeds.
func fromAny[T columnNote | []int32 | *engine.Verified](r *reader, get func(*server) (T, error)) (none T, err error) {
	values := make([]T, len(r.faults))
	errs := make([]error, len(r.faults))
	try := func(servers []*server) (passed []*server) {
		_ = r.each(servers, func(sv *server) error {
			values[sv.position-1], errs[sv.position-1] = get(sv)
			return nil
		})
		for _, sv := range servers {
			j := sv.position - 1
			if errs[j] == nil {
				passed = append(passed, sv)
			} else if r.faults[j] == nil {
				r.faults[j] = errs[j]
			}
		}
		return passed
	}
	r.sound = try(r.sound)
	// A server that is behind, or has failed on another part, may still have this one.
	for j := 0; j < len(errs) && len(r.sound) == 0; j++ {
		if errs[j] == nil && r.reconnect(j) {
			r.sound = try(r.servers[j : j+1])
		}
	}
	if err := context.Cause(r.ctx); err != nil {
		return none, err
	}
	if len(r.sound) == 0 {
		for _, sv := range r.servers {
			errs = append(errs, sv.unusable)
		}
		return none, fmt.Errorf("no server has a whole copy of some rows of table %.80q:\n%w\n"+
			"If one holds an older version, stop the others to download that", r.manifest.Name, errors.Join(errs...))
	}
	return values[r.sound[0].position-1], nil
}

// reconnect reports whether server j, from 0, has a new stream.
func (r *reader) reconnect(j int) bool {
	if r.servers[j].unusable != nil {
		return false
	}
	r.servers[j].close()
	r.servers[j] = &server{session: r.session, position: j + 1}
	return r.servers[j].greet() == nil && r.servers[j].enter() == nil
}

var errReplaced = errors.New("the table was repaired or deleted while it was being read; run the command again")

// wasReplaced reports whether the servers have rightly dropped the segments, for those of a later version.
func (r *reader) wasReplaced() bool {
	s := r.dial(r.ctx)
	defer s.close()
	s.needsOnlyOne = true
	st, err := s.get(r.id)
	if err != nil || st.latest == nil || !st.latest.isNewerThan(r.manifest) {
		return false
	}
	return st.latest.Deleted || !bytes.Equal(st.latest.Segments[0].ID, r.manifest.Segments[0].ID)
}

// explain makes sure that an error blames no server for a repair or a deletion.
func (r *reader) explain(err error) error {
	if finding.Is(err) && r.wasReplaced() {
		return errReplaced
	}
	return err
}

func (r *reader) columnNote(s segment, column int) (columnNote, error) {
	return fromAny(r, func(sv *server) (columnNote, error) { return sv.columnNote(r.id, s, column) })
}

func (r *reader) lines(s segment) ([]int32, error) {
	return fromAny(r, func(sv *server) ([]int32, error) { return sv.lines(r.id, s) })
}

// read adds the rows of a segment to a part that has the given columns, and returns their ranges. The
// values of a column that has wrapped are right only modulo the field.
func (r *reader) read(part *dataset.Part, s segment, columns []int) (ranges []decimal.Range, err error) {
	key, err := r.scheme.DecodeKey(s.Key)
	if err != nil {
		return nil, err
	}
	var messages []field.Elem
	for i, c := range columns {
		note, err := r.columnNote(s, c)
		if err != nil {
			return nil, err
		}
		ranges = append(ranges, note.Range)
		for row := range s.Rows {
			if note.empty.Has(row) {
				part.Empty[i] = append(part.Empty[i], int32(len(part.Lines)+row))
			}
		}
		for first := 0; first < s.Rows; first += r.manifest.BlockRows {
			block, err := r.block(s, key, c, first)
			if err != nil {
				return nil, err
			}
			if messages, err = block.AppendMessages(messages[:0]); err != nil {
				return nil, err
			}
			for _, m := range messages {
				part.Columns[i].Append(r.codec.Number(m, note.Exp))
			}
		}
	}
	lines, err := r.lines(s)
	part.Lines = append(part.Lines, lines...)
	return ranges, err
}

func (r *reader) block(s segment, key schemes.Client, column, firstRow int) (*engine.Verified, error) {
	height := r.manifest.BlockRows
	labels, err := schemes.ColumnLabels(columnName(column), firstRow, min(height, s.Rows-firstRow))
	if err != nil {
		return nil, err
	}
	return fromAny(r, func(sv *server) (*engine.Verified, error) {
		shares, err := sv.blob(r.id, s, protocol.BlockKey(column, firstRow/height))
		if err != nil {
			return nil, err
		}
		return engine.Verify(key, sv.position, labels, shares)
	})
}
