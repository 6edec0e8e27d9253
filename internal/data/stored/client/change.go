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

// tidy locks the table only to finish or undo an interrupted change, and unlocks it at once.
func (s *session) tidy(id []byte) (*state, error) {
	st, err := s.lock(id)
	unlockErr := s.each(s.servers, func(sv *server) error { return sv.do(&protocol.Call{Kind: &protocol.Call_Unlock{}}) })
	if err != nil {
		return nil, err
	}
	return st, unlockErr
}

// change gives a locked table the manifest m, with all that the session has put.
func (s *session) change(id []byte, m *manifest, receipt []byte, extends bool) error {
	sealed, err := s.key.sealManifest(id, m)
	if err != nil {
		return err
	}
	servers := s.servers[:m.Servers]
	err = s.each(servers, func(sv *server) error {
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

// settle tells server 1 that the client knows its change was committed. If that fails the change
// stands, and at worst a later one with identical content is taken for a retry.
func (s *session) settle(receipt []byte) error {
	return s.servers[0].do(&protocol.Call{Kind: &protocol.Call_Settle{Settle: receipt}})
}
