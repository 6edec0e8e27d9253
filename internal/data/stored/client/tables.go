package client

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"

	"example.com/dcled/internal/data/stored/protocol"
)

// List describes the tables under the key, in the order of their names. If the servers
// disagree about some, it returns the others and an error.
//
// It also finishes or undoes any change that was interrupted.
func (c *Client) List(ctx context.Context) ([]Info, error) {
	s, err := c.connect(ctx)
	if err != nil {
		return nil, err
	}
	defer s.close()
	all, err := s.records()
	if err != nil {
		return nil, adviseRepair(err)
	}
	var tables []Info
	var faults []error
	for _, id := range slices.Sorted(maps.Keys(all)) {
		st, err := s.newState([]byte(id), all[id])
		if err != nil {
			faults = append(faults, err)
			continue
		}
		isPending := func(r *protocol.Record) bool { return r.GetPending() != nil }
		if st.disagreement() != nil || slices.ContainsFunc(st.records, isPending) {
			tidied, err := c.tidy(ctx, st.id)
			st = cmp.Or(tidied, st)
			faults = append(faults, err)
		}
		faults = append(faults, st.disagreement())
		if st.disagreement() == nil && st.latest.exists() {
			tables = append(tables, st.latest.info())
		}
	}
	slices.SortFunc(tables, func(a, b Info) int { return cmp.Compare(a.Name, b.Name) })
	return tables, adviseRepair(errors.Join(faults...))
}

// tidy waits for any change that is under way, and finishes or undoes one that was interrupted. It has a
// session of its own, whose end frees the lock.
func (c *Client) tidy(ctx context.Context, id []byte) (*state, error) {
	s, err := c.connect(ctx)
	if err != nil {
		return nil, err
	}
	defer s.close()
	return s.lock(id)
}

// records returns, for the ID of each of the key's tables, the record at each server.
func (s *session) records() (map[string][]*protocol.Record, error) {
	replies := make([]*protocol.Reply, len(s.servers))
	err := s.each(s.servers, func(sv *server) (err error) {
		replies[sv.position-1], err = sv.ask(&protocol.Call{Kind: &protocol.Call_List{}})
		return err
	})
	if err != nil {
		return nil, err
	}
	all := map[string][]*protocol.Record{}
	for j, reply := range replies {
		for _, r := range reply.Records {
			if len(r.Table) != protocol.IDSize {
				return nil, s.servers[j].fault(errors.New("a record without a table"))
			}
			if all[string(r.Table)] == nil {
				all[string(r.Table)] = make([]*protocol.Record, len(replies))
			}
			all[string(r.Table)][j] = r
		}
	}
	return all, nil
}

// Delete removes a table that all servers agree on. They keep a record of the deletion, so that a
// server which is restored from an older copy is still noticed.
func (c *Client) Delete(ctx context.Context, name string) error { return c.delete(ctx, name, false) }

// ForceDelete is [Client.Delete] even if the servers disagree.
func (c *Client) ForceDelete(ctx context.Context, name string) error {
	return c.delete(ctx, name, true)
}

func (c *Client) delete(ctx context.Context, name string, force bool) error {
	s, st, err := c.open(ctx, name)
	if err != nil {
		return err
	}
	defer s.close()
	if st, err = s.lock(st.id); err != nil {
		return err
	}
	if err := st.enough(); err != nil {
		return err
	}
	m := &manifest{Name: name, Deleted: true, Unconfirmed: true, Servers: len(s.servers)}
	switch disagreement := st.disagreement(); {
	case disagreement != nil && !force:
		return fmt.Errorf("%w Nothing was deleted; to delete the table even so, pass --force", adviseRepair(disagreement))
	case disagreement != nil:
		c.Note("deleting although the servers disagree. If a wrong one was given, the right one keeps its shares: " + disagreement.Error())
	case st.latest.exists():
		m.Servers = st.latest.Servers
	case st.latest != nil && st.latest.Unconfirmed && st.latest.Servers <= len(s.servers):
		return s.confirm(st.id, st.latest)
	default:
		return st.usable(name)
	}
	st.advance(m)
	m.ancestry = ancestry{}
	if st.disagreement() == nil { // only then may a repair remove a copy that turns up later
		m.ancestry = st.latest.replacing()
	}
	m.Mark = []byte(rand.Text()[:markSize])
	if err := s.change(st.id, m, false); err != nil {
		return err
	}
	return s.confirm(st.id, m)
}
