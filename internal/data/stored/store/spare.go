package store

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"syscall"

	bolt "go.etcd.io/bbolt"
)

// bbolt writes new pages before it frees old ones, so even deleting takes room. The store therefore
// grows only while it holds a spare blob, and gives that up when a deletion finds the disk full.

var spareBucket = []byte("spare")

// spareBytes is enough to list the pages of the largest segment as free.
const spareBytes = 512 << 10

var errDiskFull = fmt.Errorf("%w: its disk is full", ErrFull)

// meansFull reports whether an error comes from a full disk, a quota or a limit on the size of files.
// bbolt passes some of those on as text only.
func meansFull(err error) bool {
	causes := []error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG}
	return err != nil && slices.ContainsFunc(causes, func(cause error) bool { return strings.Contains(err.Error(), cause.Error()) })
}

func keepSpare(tx *bolt.Tx) error {
	if tx.Bucket(spareBucket) != nil {
		return nil
	}
	b, err := tx.CreateBucket(spareBucket)
	if err != nil {
		return err
	}
	return b.Put(dataKey, make([]byte, spareBytes))
}

// writeWithSpare is [Store.write] for a change that may use the spare room. Giving that up takes two
// or three pages, which the transaction before has left free.
func (s *Store) writeWithSpare(change func(*bolt.Tx) error) error {
	err := s.write(change)
	if errors.Is(err, errDiskFull) && s.write(func(tx *bolt.Tx) error { return tx.DeleteBucket(spareBucket) }) == nil {
		return s.write(change)
	}
	return err
}
