package client

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/dcled/internal/data/stored/protocol"
)

// A change is first proposed to every server, and then committed at each, server 1 first.
// It has happened once server 1 has committed it. A server that has missed the commit still
// has the proposal, which readers take in its place and the next writer commits.

// ErrNoTable is wrapped by errors about a name that has no table under this key.
var ErrNoTable = errors.New("no such table")

// A state is what the servers together say of one table.
type state struct {
	id      []byte
	records []*protocol.Record // of each server

	latest *manifest // nil if no server has one
	sealed []byte
	holder *server // that has it

	versions []int // of each server's current manifest
	faults   error // of servers whose record cannot be trusted, or that have lost the latest
}

// newState compares the servers' records. Disagreements go into faults, which still allow the table
// to be deleted. It returns an error only if not even that is safe.
func (s *session) newState(id []byte, records []*protocol.Record) (*state, error) {
	st := &state{id: id, records: records, versions: make([]int, len(records))}
	faults := make([]error, len(records))
	for j, r := range records {
		sv := s.servers[j]
		if r.GetPosition() != 0 && int(r.Position) != sv.position {
			return nil, fmt.Errorf("%v holds position %d of the table; give the servers in the order that the upload had", sv, r.Position)
		}
		if r.GetCurrent() == nil {
			continue
		}
		m, err := s.key.openManifest(id, r.Current.Manifest)
		if errors.Is(err, errNewer) {
			return nil, err
		}
		if err != nil {
			faults[j] = sv.fault(err)
			continue
		}
		st.versions[j] = m.Version
		if st.latest == nil || m.Version > st.latest.Version {
			st.latest = m
			st.sealed = r.Current.Manifest
			st.holder = sv
		}
	}
	for j, sv := range s.servers {
		if records[j].GetDamaged() {
			faults[j] = sv.fault(st.damaged())
		} else if j < st.involved() && faults[j] == nil && !st.has(j) && !st.lags(j) {
			faults[j] = sv.fault(st.behind(j))
		}
	}
	st.faults = errors.Join(faults...)
	return st, nil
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

func (st *state) damaged() error {
	table := "a table"
	if st.latest != nil {
		table = fmt.Sprintf("table %.80q", st.latest.Name)
	}
	return fmt.Errorf("its store is damaged at the record of %s; restore a copy, or delete the table. If it cannot be deleted, upload it under another name", table)
}

func (st *state) behind(j int) error {
	holds := fmt.Sprintf("holds version %d", st.versions[j])
	switch st.versions[j] {
	case 0:
		holds = "holds nothing"
	case st.latest.Version:
		holds = fmt.Sprintf("holds another version %d", st.versions[j])
	}
	return fmt.Errorf("rejected: it %s of table %.80q, and %v holds version %d. It has been put back to an older copy, has lost its data, or is the wrong server; "+
		"restore its latest copy, or delete the table", holds, st.latest.Name, st.holder, st.latest.Version)
}

// enough refuses to act on a table without all of its servers.
func (st *state) enough() error {
	if st.latest.exists() && st.latest.Servers > len(st.records) {
		return fmt.Errorf("table %.80q lies at %d servers, and only %d are given", st.latest.Name, st.latest.Servers, len(st.records))
	}
	return nil
}

// usable refuses a table that cannot be read or added to.
func (st *state) usable(name string) error {
	if st.faults == nil && !st.latest.exists() {
		return fmt.Errorf("%w: %.80q, under this key at these servers", ErrNoTable, name)
	}
	return cmp.Or(st.faults, st.enough())
}

// unsettled reports whether the change with this receipt was committed, but its client was
// interrupted before it could confirm that.
func (st *state) unsettled(receipt []byte) bool {
	return slices.ContainsFunc(st.records[0].GetReceipts(), func(r []byte) bool { return bytes.Equal(r, receipt) })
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

// read returns the state of a table, without waiting for a change that is under way.
func (s *session) read(id []byte) (*state, error) {
	records := make([]*protocol.Record, len(s.servers))
	err := each(s.servers, func(sv *server) (err error) {
		records[sv.position-1], err = sv.record(&protocol.Call{Kind: &protocol.Call_Get{Get: id}})
		return err
	})
	if err != nil {
		return nil, err
	}
	st, err := s.newState(id, records)
	if err == nil && st.faults != nil { // a whole change may have come between two of the replies
		return s.tidy(id)
	}
	return st, err
}

// lock keeps other writers out until the session ends, and finishes or undoes a change that
// was interrupted. All clients lock the servers in one order, so no two wait for each other.
func (s *session) lock(id []byte) (*state, error) {
	const patience = 3 * time.Second
	defer time.AfterFunc(patience, func() { s.Note("waiting for another client to finish its change to the table") }).Stop()
	records := make([]*protocol.Record, len(s.servers))
	for j, sv := range s.servers {
		var err error
		if records[j], err = sv.record(&protocol.Call{Kind: &protocol.Call_Lock{Lock: id}}); err != nil {
			return nil, err
		}
	}
	st, err := s.newState(id, records)
	if err != nil || st.faults != nil || st.enough() != nil { // what cannot be judged is left as it is
		return st, err
	}
	for j, sv := range s.servers {
		if st.lags(j) {
			err = sv.do(&protocol.Call{Kind: &protocol.Call_Commit{}})
		} else if records[j].GetPending() != nil {
			err = sv.do(&protocol.Call{Kind: &protocol.Call_Abort{}})
		}
		if err != nil {
			return nil, err
		}
	}
	return st, nil
}

// tidy locks the table only to finish or undo an interrupted change, and unlocks it at once.
func (s *session) tidy(id []byte) (*state, error) {
	st, err := s.lock(id)
	if err != nil {
		return nil, err
	}
	return st, each(s.servers, func(sv *server) error { return sv.do(&protocol.Call{Kind: &protocol.Call_Unlock{}}) })
}

// change makes m the next version of a locked table, with all that the session has put.
func (s *session) change(st *state, m *manifest, receipt []byte, extends bool) error {
	m.Version = 1
	if st.latest != nil {
		m.Version += st.latest.Version
	}
	sealed, err := s.key.sealManifest(st.id, m)
	if err != nil {
		return err
	}
	servers := s.servers[:m.Servers]
	err = each(servers, func(sv *server) error {
		return sv.do(&protocol.Call{Kind: &protocol.Call_Propose{Propose: &protocol.Propose{Manifest: sealed, Receipt: receipt, Extends: extends}}})
	})
	if err != nil {
		return err
	}
	for _, sv := range servers {
		if err := sv.do(&protocol.Call{Kind: &protocol.Call_Commit{}}); err != nil {
			return fmt.Errorf("%w\nThe change may have happened in full, or not at all. Run the same command again: it will not happen twice", err)
		}
	}
	return nil
}

// settle tells server 1 that the client knows its change was committed. A failure is ignored: the
// change stands, and at worst a later one with identical content is taken for a retry.
func (s *session) settle(receipt []byte) {
	_ = s.servers[0].do(&protocol.Call{Kind: &protocol.Call_Settle{Settle: receipt}})
}
