package client

import (
	"fmt"
	"time"

	"example.com/dcled/internal/data/stored/protocol"
)

// A change is first proposed to every server, and then committed at each, server 1 first.
// It has happened once server 1 has committed it. A server that has missed the commit still
// has the proposal, which readers take in its place and the next writer commits.

// lock keeps other writers out until the session ends, and finishes or undoes a change that
// was interrupted.
func (s *session) lock(id []byte) (*state, error) {
	records, err := s.lockAll(id)
	if err != nil {
		return nil, err
	}
	st, err := s.newState(id, records)
	if err != nil {
		return nil, err
	}
	canJudge := st.disagreement() == nil && st.enough() == nil
	for j, sv := range s.servers {
		switch {
		case st.lags(j):
			err = sv.do(&protocol.Call{Kind: &protocol.Call_Commit{}})
		case records[j].GetPending() != nil && canJudge:
			err = sv.do(&protocol.Call{Kind: &protocol.Call_Abort{}})
		}
		if err != nil {
			return nil, err
		}
	}
	return st, nil
}

// lockAll locks the servers in their order, so clients queue at server 1 and find the others free. Only
// a table that does not exist yet has no order, and two clients could then wait for each other. So the
// wait at the others is limited.
func (s *session) lockAll(id []byte) (records []*protocol.Record, err error) {
	const patience = 3 * time.Second
	defer time.AfterFunc(patience, func() { s.Note("waiting for another client to finish its change to the table") }).Stop()
	records = make([]*protocol.Record, len(s.servers))
	for j, sv := range s.servers {
		stop := func() bool { return true }
		if j > 0 {
			stuck := fmt.Errorf("another client, perhaps with the servers in another order, did not let go of the table within the timeout of %v", s.timeout)
			stop = time.AfterFunc(s.timeout, func() { sv.link.Cancel(stuck) }).Stop
		}
		records[j], err = sv.record(&protocol.Call{Kind: &protocol.Call_Lock{Lock: id}})
		stop()
		if err != nil {
			return nil, err
		}
	}
	return records, nil
}

// change gives a locked table the manifest m, with all that the session has put.
func (s *session) change(id []byte, m *manifest, extends bool) error {
	if err := s.propose(id, m, extends); err != nil {
		return err
	}
	return s.commit(s.servers[:m.Servers])
}

func (s *session) propose(id []byte, m *manifest, extends bool) error {
	sealed, err := s.key.sealManifest(id, m)
	if err != nil {
		return err
	}
	return s.each(s.servers[:m.Servers], func(sv *server) error {
		return sv.do(&protocol.Call{Kind: &protocol.Call_Propose{Propose: &protocol.Propose{Manifest: sealed, Extends: extends}}})
	})
}

func (s *session) commit(servers []*server) error {
	for _, sv := range servers {
		if err := sv.do(&protocol.Call{Kind: &protocol.Call_Commit{}}); err != nil {
			return fmt.Errorf("%w\nThe change may have happened in full, or not at all. Run the same command again: it will not happen twice", err)
		}
	}
	return nil
}

// confirm records that the user has heard of the change that made m. From then on, the same
// command is no longer taken for a retry. So the command must fail if this does.
func (s *session) confirm(id []byte, m *manifest) error {
	m.Unconfirmed = false
	m.Revisions++
	if err := s.propose(id, m, true); err != nil {
		return fmt.Errorf("%w\nThe change has happened. Run the same command again to finish it: it will not happen twice", err)
	}
	if err := s.commit(s.servers[:1]); err != nil {
		return err
	}
	_ = s.commit(s.servers[1:m.Servers]) // or else the next writer does
	return nil
}
