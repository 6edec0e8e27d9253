package store

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	bolt "go.etcd.io/bbolt"
	"google.golang.org/protobuf/proto"

	"example.com/dcled/internal/tables/protocol"
)

// A Table is the key of one table: the hash of its owner's token, and then its ID.
type Table [2 * protocol.IDSize]byte

// In a table's bucket, a segment is a bucket named by its ID, and a blob a bucket in that. A
// bucket has pages of its own, so adding a blob never makes bbolt copy its large neighbours.
var recordKey, sizeKey, dataKey = []byte("record"), []byte("size"), []byte("data")

// usage returns what a table counts towards the cap.
func usage(b *bolt.Bucket) (bytes int64) {
	if record := b.Get(recordKey); record != nil {
		bytes = footprint(record)
	}
	_ = b.ForEachBucket(func(segment []byte) error {
		bytes += segmentSize(b.Bucket(segment))
		return nil
	})
	return bytes
}

func segmentSize(b *bolt.Bucket) int64 {
	if size := b.Get(sizeKey); len(size) == 8 {
		return int64(binary.BigEndian.Uint64(size) & (1<<48 - 1))
	}
	return 0
}

// footprint is about what a value takes in the file: small ones share half-empty pages.
func footprint(value []byte) int64 {
	const page, overhead = 4096, 128
	if len(value) < page/4 {
		return 2 * int64(len(value)+overhead)
	}
	return int64(len(value) + page + overhead)
}

// readRecord returns an empty record for a table that has none.
func readRecord(b *bolt.Bucket) *protocol.Record {
	r, data := new(protocol.Record), b.Get(recordKey)
	end := len(data) - crc32.Size
	if data != nil && (end < 0 || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) || proto.Unmarshal(data[:end], r) != nil) {
		return &protocol.Record{Damaged: true}
	}
	return r
}

// Record returns a table's record, which is empty if the store has no such table.
func (s *Store) Record(t Table) *protocol.Record {
	r := new(protocol.Record)
	if s.view(t, func(b *bolt.Bucket) error { r = readRecord(b); return nil }) != nil {
		r = &protocol.Record{Damaged: true}
	}
	r.Table = t[protocol.IDSize:]
	return r
}

// Tables lists those of one owner.
func (s *Store) Tables(owner [protocol.IDSize]byte) (tables []Table, err error) {
	err = guard(func() error {
		return s.db.View(func(tx *bolt.Tx) error {
			c := tx.Bucket(tablesBucket).Cursor()
			for key, _ := c.Seek(owner[:]); len(key) == len(Table{}) && bytes.HasPrefix(key, owner[:]); key, _ = c.Next() {
				tables = append(tables, Table(key))
			}
			return nil
		})
	})
	return tables, err
}

// Blob appends a blob to dst.
func (s *Store) Blob(dst []byte, t Table, segment, key []byte) ([]byte, error) {
	found := false
	err := s.view(t, func(b *bolt.Bucket) error {
		for _, name := range [][]byte{segment, key} {
			if b = b.Bucket(name); b == nil {
				return nil
			}
		}
		data := b.Get(dataKey)
		if len(data) > protocol.MaxCall {
			return ErrDamaged
		}
		dst, found = append(dst, data...), true
		return nil
	})
	if err == nil && !found {
		err = ErrMissing
	}
	return dst, err
}

// Put stores blobs. Until a record names their segments, [Store.Sweep] takes them away again.
func (s *Store) Put(t Table, blobs []*protocol.Put) error {
	return s.update(t, true, func(b *bolt.Bucket) error { return put(b, blobs) })
}

func put(table *bolt.Bucket, blobs []*protocol.Put) error {
	named := segments(readRecord(table))
	for _, p := range blobs {
		if named[string(p.Segment)] {
			return errors.New("a segment that was proposed cannot change")
		}
		segment, err := table.CreateBucketIfNotExists(p.Segment)
		if err != nil {
			return err
		}
		blob, err := segment.CreateBucket(p.Key)
		if err != nil {
			return fmt.Errorf("blob %x: %w", p.Key, err)
		}
		size := binary.BigEndian.AppendUint64(nil, uint64(segmentSize(segment)+footprint(p.Data)))
		if err := cmp.Or(blob.Put(dataKey, p.Data), segment.Put(sizeKey, size)); err != nil {
			return err
		}
	}
	return nil
}

// segments returns those that a record names.
func segments(r *protocol.Record) map[string]bool {
	named := map[string]bool{}
	for _, id := range slices.Concat(r.GetCurrent().GetSegments(), r.GetPending().GetSegments()) {
		named[string(id)] = true
	}
	return named
}

// Change stores the last blobs of a change, edits the record, and drops the segments that it no
// longer names, all at once. A damaged record starts afresh. A change without blobs to a table that
// exists may pass the cap, so that a full store can still delete.
func (s *Store) Change(t Table, blobs []*protocol.Put, edit func(*protocol.Record) error) error {
	old := s.Record(t)
	return s.update(t, len(blobs) > 0 || old.Current == nil && old.Pending == nil && !old.Damaged, func(b *bolt.Bucket) error {
		r := readRecord(b)
		if err := cmp.Or(put(b, blobs), edit(r)); err != nil {
			return err
		}
		if r.Damaged = false; r.Current == nil && r.Pending == nil {
			return cmp.Or(b.Delete(recordKey), sweep(b, r))
		}
		data, err := proto.Marshal(r)
		if err != nil {
			return err
		}
		return cmp.Or(b.Put(recordKey, binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data))), sweep(b, r))
	})
}

// Sweep drops the segments that no record names: what an interrupted upload has left.
func (s *Store) Sweep(t Table) error {
	needed := false
	err := s.view(t, func(b *bolt.Bucket) error {
		needed = len(leftovers(b, readRecord(b))) > 0
		return nil
	})
	if err != nil || !needed {
		return err
	}
	return s.update(t, false, func(b *bolt.Bucket) error { return sweep(b, readRecord(b)) })
}

func leftovers(b *bolt.Bucket, r *protocol.Record) (ids [][]byte) {
	named := segments(r)
	_ = b.ForEachBucket(func(id []byte) error {
		if !named[string(id)] && !r.Damaged { // a damaged record may have named them
			ids = append(ids, bytes.Clone(id))
		}
		return nil
	})
	return ids
}

func sweep(b *bolt.Bucket, r *protocol.Record) error {
	for _, id := range leftovers(b, r) {
		if err := b.DeleteBucket(id); err != nil {
			return err
		}
	}
	return nil
}
