package store

import (
	"slices"
	"testing"

	"example.com/dcled/internal/data/stored/protocol"
)

func TestOwnerListsOnlyItsOwnTables(t *testing.T) {
	const last = protocol.IDSize - 1 // owners that differ only here are neighbours in the file
	s := open(t, t.TempDir())
	tables := []Table{{last: 1}, {last: 3}, {last: 3, last + 1: 9}, {last: 4}}
	for _, table := range tables {
		check(t, s.Change(table, nil, func(r *protocol.Record) error {
			r.Current = &protocol.State{Manifest: []byte("sealed")}
			return nil
		}))
	}
	for owner, want := range map[byte][]Table{0: nil, 1: tables[:1], 2: nil, 3: tables[1:3], 4: tables[3:], 5: nil} {
		if got, err := s.Tables([protocol.IDSize]byte{last: owner}); err != nil || !slices.Equal(got, want) {
			t.Errorf("owner %d: got %x, %v; want %x", owner, got, err, want)
		}
	}
}
