package client

import (
	"cmp"
	"context"
	"errors"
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
	replies := make([]*protocol.Reply, len(s.servers))
	err = each(s.servers, func(sv *server) (err error) {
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
	var tables []Info
	var faults []error
	for _, id := range slices.Sorted(maps.Keys(all)) {
		st, err := s.newState([]byte(id), all[id])
		if err == nil && (st.faults != nil || slices.ContainsFunc(st.records, func(r *protocol.Record) bool { return r.GetPending() != nil })) {
			if tidied, err := s.tidy([]byte(id)); err != nil {
				faults = append(faults, err)
			} else {
				st = tidied
			}
		}
		if err == nil {
			err = st.faults
		}
		if err != nil {
			faults = append(faults, err)
		} else if st.latest.exists() {
			tables = append(tables, st.latest.info())
		}
	}
	slices.SortFunc(tables, func(a, b Info) int { return cmp.Compare(a.Name, b.Name) })
	return tables, errors.Join(faults...)
}

// Delete removes a table, even one that the servers disagree about. They keep a record of the
// deletion, so that a server which is restored from an older copy is still noticed.
func (c *Client) Delete(ctx context.Context, name string) error {
	s, st, err := c.open(ctx, name, (*session).lock)
	if err != nil {
		return err
	}
	defer s.close()
	receipt := c.key.derive("deletion", st.id)
	switch {
	case st.faults == nil && !st.latest.exists() && st.unsettled(receipt):
		s.settle(receipt)
		return nil
	case st.faults == nil || st.enough() != nil:
		if err := cmp.Or(st.enough(), st.usable(name)); err != nil {
			return err
		}
	}
	m := &manifest{Name: name, Deleted: true, Servers: cmp.Or(st.involved(), len(s.servers))}
	if st.faults != nil {
		m.Servers = len(s.servers)
		c.Note("deleting although the servers disagree. If a wrong one was given, the right one keeps its shares: " + st.faults.Error())
	}
	if err := s.change(st, m, receipt, false); err != nil {
		return err
	}
	s.settle(receipt)
	return nil
}

// open connects, and reads or locks a table.
func (c *Client) open(ctx context.Context, name string, get func(*session, []byte) (*state, error)) (*session, *state, error) {
	id, err := c.key.tableID(name)
	if err != nil {
		return nil, nil, err
	}
	s, err := c.connect(ctx)
	if err != nil {
		return nil, nil, err
	}
	st, err := get(s, id)
	if err != nil {
		s.close()
		return nil, nil, err
	}
	return s, st, nil
}
