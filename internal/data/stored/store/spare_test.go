//go:build linux

package store

import (
	"errors"
	"syscall"
	"testing"

	bolt "go.etcd.io/bbolt"

	"example.com/dcled/internal/data/stored/protocol"
)

// fillDisk keeps this process from writing past the last page that the store uses.
func fillDisk(t *testing.T, s *Store) {
	var old syscall.Rlimit
	check(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &old))
	t.Cleanup(func() { check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &old)) })
	check(t, s.db.View(func(tx *bolt.Tx) error {
		return syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: uint64(tx.Size()), Max: old.Max})
	}))
}

func TestDeletingMakesRoomOnAFullDisk(t *testing.T) {
	s := open(t, t.TempDir())
	large := blobOf(0)
	large.Data = make([]byte, 16<<20) // listing its pages as free takes more than the few that are
	check(t, propose(s, Table{0}, large))
	fillDisk(t, s)
	var err error
	for i := 0; err == nil; i++ {
		err = propose(s, Table{1, byte(i)}, &protocol.Put{Segment: segment, Key: []byte("b"), Data: content[:2000]})
	}
	if !errors.Is(err, ErrFull) {
		t.Fatal(err)
	}
	check(t, propose(s, Table{0}))
	large.Data = large.Data[:8<<20]
	check(t, propose(s, Table{2}, large))
}
