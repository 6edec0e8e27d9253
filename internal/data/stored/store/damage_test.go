package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	bolt "go.etcd.io/bbolt"

	"example.com/dcled/internal/data/stored/protocol"
)

// propose makes the blobs the whole of a table.
func propose(s *Store, t Table, blobs ...*protocol.Put) error {
	return s.Change(t, blobs, func(r *protocol.Record) error {
		r.Current = new(protocol.State)
		for _, b := range blobs {
			r.Current.Segments = append(r.Current.Segments, b.Segment)
		}
		return nil
	})
}

func blobOf(segment int) *protocol.Put {
	return &protocol.Put{Segment: fmt.Appendf(nil, "%016d", segment), Key: []byte("b"), Data: content}
}

// Each pointer of a table's branch page, and the root of one of its segments, is made to point at each
// of the pages above it and at some that do not exist.
func TestAPointerCostsOnlyItsTable(t *testing.T) {
	s := open(t, t.TempDir())
	good, bad := Table{0}, Table{1}
	var blobs []*protocol.Put
	for i := range 200 {
		blobs = append(blobs, blobOf(i))
	}
	check(t, errors.Join(propose(s, good, blobOf(0)), propose(s, bad, blobs...)))
	var top, tables, branch, inner uint64
	check(t, s.db.View(func(tx *bolt.Tx) error {
		all := tx.Bucket(tablesBucket)
		top = uint64(tx.Cursor().Bucket().Root())
		tables = uint64(all.Root())
		branch = uint64(all.Bucket(bad[:]).Root())
		inner = uint64(all.Bucket(bad[:]).Bucket(blobs[7].Segment).Root())
		return nil
	}))
	file := s.db.Path()
	check(t, s.Close())
	whole, err := os.ReadFile(file)
	check(t, err)
	start := int(branch) * os.Getpagesize()
	header := whole[start:]
	if binary.NativeEndian.Uint16(header[8:]) != branchFlag {
		t.Fatal("the table has no branch page")
	}
	last := int(binary.NativeEndian.Uint16(header[10:])) - 1
	entry := binary.NativeEndian.AppendUint64(bytes.Clone(blobs[7].Segment), inner)
	for _, at := range []int{start + headerSize + 8, start + headerSize + last*elementSize + 8, bytes.Index(whole, entry) + protocol.SegmentSize} {
		for _, target := range []uint64{branch, tables, top, 1, 1 << 40} {
			dir := t.TempDir()
			damaged := bytes.Clone(whole)
			binary.NativeEndian.PutUint64(damaged[at:], target)
			check(t, os.WriteFile(filepath.Join(dir, FileName), damaged, 0o600))
			s := open(t, dir)
			if _, err := s.Blob(nil, bad, blobs[7].Segment, []byte("b")); err == nil || s.Damaged() != 1 {
				t.Errorf("with %d at byte %d: %d tables are damaged, and the blob gives %v", target, at, s.Damaged(), err)
			}
			check(t, propose(s, bad, blobOf(1000)))
			check(t, s.Close())
			s = open(t, dir)
			for table, b := range map[Table]*protocol.Put{good: blobOf(0), bad: blobOf(1000)} {
				if got, err := s.Blob(nil, table, b.Segment, b.Key); !bytes.Equal(got, content) || s.Damaged() != 0 {
					t.Errorf("with %d at byte %d, after a repair: %v, and %d tables are damaged", target, at, err, s.Damaged())
				}
			}
		}
	}
}

// With its offset changed, an element has another name and another value, and is out of order.
func TestAGarbledNameCostsOnlyItsTable(t *testing.T) {
	s := open(t, t.TempDir())
	check(t, propose(s, Table{}, blobOf(0), blobOf(1), blobOf(2), blobOf(3)))
	var root int
	check(t, s.view(Table{}, everything, func(b *bolt.Bucket) error { root = int(b.Root()); return nil }))
	file := s.db.Path()
	check(t, s.Close())
	whole, err := os.ReadFile(file)
	check(t, err)
	for element := range 4 {
		dir := t.TempDir()
		damaged := bytes.Clone(whole)
		damaged[root*os.Getpagesize()+headerSize+element*elementSize+4] ^= 1
		check(t, os.WriteFile(filepath.Join(dir, FileName), damaged, 0o600))
		check(t, propose(open(t, dir), Table{}, blobOf(9)))
	}
}
