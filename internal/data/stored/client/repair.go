package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
)

// A repair reads a table from the servers that have it, and stores it at all of them as one change. So
// until that is committed, each server keeps what it had. The new segments have new keys, and no share
// of theirs fits together with one that any server has ever held.

// A Repair is the result of [Client.Repair] for one table.
type Repair struct {
	Info
	Deleted bool  // the table, which some servers had missed
	Rebuilt []int // the positions of the servers that were empty, damaged or behind
	Merged  int   // the number of segments that it has saved
}

// Repair makes the named tables whole at all their servers, or without a name all tables, and merges
// small segments. If it fails for some, it returns the others and an error.
func (c *Client) Repair(ctx context.Context, names ...string) (repairs []Repair, err error) {
	ids, err := c.tablesToRepair(ctx, names)
	if err != nil {
		return nil, err
	}
	var errs []error
	for _, id := range ids {
		r, err := c.repair(ctx, []byte(id))
		if cause := context.Cause(ctx); cause != nil && err != nil {
			return repairs, cause
		}
		errs = append(errs, err)
		if r != nil {
			repairs = append(repairs, *r)
		}
	}
	slices.SortFunc(repairs, func(a, b Repair) int { return cmp.Compare(a.Name, b.Name) })
	return repairs, errors.Join(errs...)
}

func (c *Client) tablesToRepair(ctx context.Context, names []string) (ids []string, err error) {
	s, err := c.connect(ctx)
	if err != nil {
		return nil, fmt.Errorf("%w\nA repair needs all servers. In the place of one that is lost, start one on an empty folder", err)
	}
	defer s.close()
	if len(names) == 0 {
		all, err := s.records()
		return slices.Sorted(maps.Keys(all)), err
	}
	for _, name := range names {
		st, err := s.find(name)
		if err != nil {
			return nil, err
		}
		if st.disagreement() == nil && !st.latest.exists() {
			return nil, st.usable(name)
		}
		ids = append(ids, string(st.id))
	}
	return ids, nil
}

// repair returns nil if all servers agree that there is no table.
func (c *Client) repair(ctx context.Context, id []byte) (*Repair, error) {
	s, err := c.connect(ctx)
	if err != nil {
		return nil, err
	}
	defer s.close()
	if _, err := s.get(id); err != nil { // it refuses the wrong order without waiting
		return nil, err
	}
	st, err := s.lock(id)
	if err != nil {
		return nil, err
	}
	switch {
	case !st.latest.exists() && st.disagreement() == nil:
		return nil, nil
	case st.latest == nil:
		return nil, fmt.Errorf("%w.\nNo other server knows that table, so it is lost, or is a leftover of damage. If you know its name, run dcled delete --force. "+
			"Otherwise start that server on an empty folder, once all other tables are whole, and run dcled repair", st.disagreement())
	}
	if err := cmp.Or(st.enough(), st.checkRivals()); err != nil {
		return nil, err
	}
	result, err := s.rebuild(st)
	if err != nil {
		return nil, fmt.Errorf("repairing %s: %w", st.title(), err)
	}
	return result, nil
}

// rebuild takes a locked table whose latest version may replace all others.
func (s *session) rebuild(st *state) (_ *Repair, err error) {
	m := new(*st.latest)
	result := &Repair{Info: m.info(), Deleted: m.Deleted}
	faults := st.faults
	if m.Deleted {
		m.Servers = len(s.servers)
	} else if faults, err = s.rewrite(st, m); err != nil {
		return nil, err
	}
	for j, fault := range faults {
		if fault != nil {
			result.Rebuilt = append(result.Rebuilt, j+1)
		}
	}
	result.Merged = len(st.latest.Segments) - len(m.Segments)
	if result.Rebuilt == nil && result.Merged == 0 {
		return result, nil
	}
	return result, s.change(st.id, m, false)
}

// rewrite puts all rows anew and gives m the new segments, unless every server is whole and nothing can
// be merged. It returns the fault of each server.
func (s *session) rewrite(st *state, m *manifest) (faults []error, err error) {
	reading := s.dial(s.ctx)
	defer reading.close()
	r, err := reading.newReader(st)
	if err != nil {
		return nil, err
	}
	found := func() (faults []error) {
		for j, fault := range r.faults {
			faults = append(faults, cmp.Or(st.faults[j], fault))
		}
		return faults
	}
	isWhole := func() bool { return cmp.Or(found()...) == nil }
	groups, err := r.groups()
	if err != nil {
		return nil, err
	}
	if len(groups) == len(m.Segments) {
		for i := 0; i < len(groups) && isWhole(); i++ {
			if _, err := r.readAll(m.Segments[i]); err != nil {
				return nil, err
			}
		}
		if isWhole() {
			return nil, nil
		}
	}
	if err := s.recall(st, m); err != nil { // while the segments still tell the uploads apart
		return nil, err
	}
	w := writer{table: table{s, st.id, m, r.scheme, r.codec}}
	m.ancestry = st.latest.repaired()
	m.Segments = nil
	for _, g := range groups {
		part, err := r.readAll(g.segments...)
		if err != nil {
			return nil, err
		}
		if err := w.write(part, g.ranges); err != nil {
			return nil, err
		}
	}
	return found(), nil
}

// A group is neighbouring segments that become one.
type group struct {
	segments []segment
	ranges   []decimal.Range // of each column
	rows     int
}

// groups joins segments as long as the result is not too large, and allows every sum of the table's degree.
func (r *reader) groups() (groups []group, err error) {
	for _, s := range r.manifest.Segments {
		next := group{segments: []segment{s}, rows: s.Rows}
		for c := range r.manifest.Columns {
			note, err := r.columnNote(s, c)
			if err != nil {
				return nil, err
			}
			next.ranges = append(next.ranges, note.Range)
		}
		if len(groups) == 0 || !r.join(&groups[len(groups)-1], next) {
			groups = append(groups, next)
		}
	}
	return groups, nil
}

// join reports whether it could add next to g.
func (r *reader) join(g *group, next group) bool {
	rows := g.rows + next.rows
	if rows > r.rowsPerSegment() {
		return false
	}
	ranges := make([]decimal.Range, len(g.ranges))
	for c := range ranges {
		ranges[c] = g.ranges[c].Union(next.ranges[c])
		if r.reach(ranges[c], rows) < r.manifest.Servers {
			return false
		}
	}
	*g = group{append(g.segments, next.segments...), ranges, rows}
	return true
}

func (r *reader) readAll(segments ...segment) (*dataset.Part, error) {
	columns, _ := r.manifest.findAll(nil) // which cannot fail
	part := dataset.NewPart(len(columns))
	for _, s := range segments {
		if _, err := r.read(part, s, columns); err != nil {
			return nil, err
		}
	}
	return part, nil
}

// String says what was done, in a sentence.
func (r Repair) String() string {
	var done []string
	for _, position := range r.Rebuilt {
		done = append(done, fmt.Sprintf("rebuilt server %d", position))
	}
	if r.Merged > 0 {
		done = append(done, "merged small appends")
	}
	switch {
	case r.Deleted:
		return fmt.Sprintf("The deletion of table %q has now reached all servers.", r.Name)
	case done == nil:
		return fmt.Sprintf("Table %q is whole at all %d servers. Rows: %d.", r.Name, r.Degree, r.Rows)
	}
	return fmt.Sprintf("Table %q: %s. Rows: %d.", r.Name, strings.Join(done, ", "), r.Rows)
}
