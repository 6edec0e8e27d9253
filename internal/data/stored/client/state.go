package client

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/text/unicode/norm"

	"example.com/dcled/internal/data/stored/protocol"
)

// ErrNoTable is wrapped by errors about a name that has no table under this key.
var ErrNoTable = errors.New("no such table")

// A state is what the servers together say of one table.
type state struct {
	id        []byte
	records   []*protocol.Record // of each server
	manifests []*manifest        // the current one of each server, if it can be read

	latest *manifest // nil if no server has one
	sealed []byte
	holder *server // that has it

	// A server is at fault if it cannot be reached, its record cannot be trusted, or it has lost the latest.
	faults []error
}

// newState compares the servers' records. Disagreements go into faults, which still allow the table
// to be repaired or deleted. It returns an error only if not even that is safe.
func (s *session) newState(id []byte, records []*protocol.Record) (*state, error) {
	st := &state{id: id, records: records, manifests: make([]*manifest, len(records)), faults: make([]error, len(records))}
	for j, r := range records {
		sv := s.servers[j]
		if r.GetCurrent() == nil {
			continue
		}
		m, err := s.key.openManifest(id, r.Current.Manifest)
		if errors.Is(err, errNewer) {
			return nil, err
		}
		if err != nil {
			st.faults[j] = sv.fault(err)
			continue
		}
		st.manifests[j] = m
		if m.isNewerThan(st.latest) {
			st.latest = m
			st.sealed = r.Current.Manifest
			st.holder = sv
		}
	}
	for j, sv := range s.servers {
		position := int(records[j].GetPosition())
		if position != 0 && position != sv.position && (st.latest.exists() || st.manifests[j].exists()) {
			err := fmt.Errorf("%v holds position %d of %s; give the servers in the order that its upload had", sv, position, st.title())
			if err := sv.excuse(err); err != nil {
				return nil, err
			}
		}
		switch {
		case sv.unusable != nil:
			st.faults[j] = sv.unusable
		case records[j].GetDamaged():
			st.faults[j] = sv.fault(fmt.Errorf("its store is damaged at the record of %s", st.title()))
		case j < st.involved() && st.faults[j] == nil && !st.has(j) && !st.lags(j):
			st.faults[j] = sv.fault(st.behind(j))
		}
	}
	return st, nil
}

// disagreement returns the faults of all servers.
func (st *state) disagreement() error { return errors.Join(st.faults...) }

// title names the table in a message.
func (st *state) title() string {
	if st.latest == nil {
		return "a table"
	}
	return fmt.Sprintf("table %.80q", st.latest.Name)
}

// involved returns how many of the given servers should hold the latest version.
func (st *state) involved() int {
	if st.latest == nil {
		return 0
	}
	return min(st.latest.Servers, len(st.records))
}

func (st *state) has(j int) bool {
	return bytes.Equal(st.records[j].GetCurrent().GetManifest(), st.sealed)
}

// lags reports whether a server has the latest version only as a proposal.
func (st *state) lags(j int) bool {
	return st.latest != nil && bytes.Equal(st.records[j].GetPending().GetManifest(), st.sealed)
}

func (st *state) behind(j int) error {
	holds := "nothing"
	switch m := st.manifests[j]; {
	case m == nil:
	case m.Version == st.latest.Version:
		holds = "another " + m.describe()
	default:
		holds = m.describe()
	}
	return fmt.Errorf("rejected: it holds %s of %s, and %v holds %s. It has been put back to an older copy, has lost its data, or is the wrong server",
		holds, st.title(), st.holder, st.latest.describe())
}

// enough refuses to act on a table without all of its servers.
func (st *state) enough() error {
	if st.latest.exists() && st.latest.Servers > len(st.records) {
		return fmt.Errorf("%s lies at %d servers, and only %d are given", st.title(), st.latest.Servers, len(st.records))
	}
	return nil
}

// usable refuses a table that cannot be read or added to.
func (st *state) usable(name string) error {
	if st.disagreement() == nil && !st.latest.exists() {
		return fmt.Errorf("%w: %.80q, under this key at these servers", ErrNoTable, name)
	}
	return cmp.Or(st.disagreement(), st.enough())
}

func (sv *server) record(call *protocol.Call) (*protocol.Record, error) {
	reply, err := sv.ask(call)
	if err == nil && len(reply.Records) != 1 {
		err = sv.fault(fmt.Errorf("%d records for one table", len(reply.Records)))
	}
	if err != nil {
		return nil, err
	}
	return reply.Records[0], nil
}

// get returns the state of a table at the servers that can be reached, without waiting for a change
// that is under way.
func (s *session) get(id []byte) (*state, error) {
	records := make([]*protocol.Record, len(s.servers))
	err := s.each(s.servers, func(sv *server) (err error) {
		if sv.unusable == nil {
			records[sv.position-1], err = sv.record(&protocol.Call{Kind: &protocol.Call_Get{Get: id}})
		}
		return sv.excuse(err)
	})
	if err != nil {
		return nil, err
	}
	return s.newState(id, records)
}

// find is get for a name. Systems store an accent either as part of its letter or after it, so a
// name that has no table also stands for its other spelling.
func (s *session) find(name string) (first *state, err error) {
	if err := checkName(name); err != nil {
		return nil, err
	}
	for i, spelling := range []string{name, norm.NFC.String(name), norm.NFD.String(name)} {
		if i > 0 && spelling == name {
			continue
		}
		st, err := s.get(s.key.tableID(spelling))
		if err != nil || slices.ContainsFunc(st.manifests, (*manifest).exists) {
			return st, err
		}
		first = cmp.Or(first, st)
	}
	return first, nil
}

// open connects to all servers, and finds a table. So servers in the wrong order are refused before any
// lock is waited for.
func (c *Client) open(ctx context.Context, name string) (*session, *state, error) {
	s, err := c.connect(ctx)
	if err != nil {
		return nil, nil, err
	}
	st, err := s.find(name)
	if err != nil {
		s.close()
		return nil, nil, err
	}
	return s, st, nil
}
