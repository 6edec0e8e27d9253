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

	"example.com/dcled/internal/data/stored/protocol"
)

// A Table is the key of one table: its owner's public key, and then its ID.
type Table [2 * protocol.IDSize]byte

// In a table's bucket, a segment is a bucket named by its ID, and a blob a bucket in that. A
// bucket has pages of its own, so adding a blob never makes bbolt copy its large neighbours.
var recordKey, sizeKey, dataKey = []byte("record"), []byte("size"), []byte("data")

// usage returns what a table counts towards the cap.
func usage(b *bolt.Bucket) (bytes int64) {
	bytes = footprint(b.Get(recordKey))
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
	if value == nil {
		return 0
	} else if len(value) < page/4 {
		return 2 * int64(len(value)+overhead)
	}
	return int64(len(value) + page + overhead)
}

// readRecord returns an empty record for a table that has none.
func readRecord(b *bolt.Bucket) *protocol.Record {
	r := new(protocol.Record)
	data := b.Get(recordKey)
	end := len(data) - crc32.Size
	if data != nil && (end < 0 || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) || proto.Unmarshal(data[:end], r) != nil) {
		return &protocol.Record{Damaged: true}
	}
	return r
}

// Record returns a table's record, which is empty if the store has no such table.
func (s *Store) Record(t Table) *protocol.Record {
	r := new(protocol.Record)
	if s.view(t, along(path{tablesBucket, t[:]}), func(b *bolt.Bucket) error { r = readRecord(b); return nil }) != nil {
		r = &protocol.Record{Damaged: true}
	}
	r.Table = t[protocol.IDSize:]
	return r
}

// Tables lists the tables of one owner.
func (s *Store) Tables(owner [protocol.IDSize]byte) (tables []Table, err error) {
	err = s.viewTables(along(path{tablesBucket}), func(all *bolt.Bucket) error {
		c := all.Cursor()
		for key, _ := c.Seek(owner[:]); len(key) == len(Table{}) && bytes.HasPrefix(key, owner[:]); key, _ = c.Next() {
			tables = append(tables, Table(key))
		}
		return nil
	})
	return tables, err
}

// Blob appends a blob to dst.
func (s *Store) Blob(dst []byte, t Table, segment, key []byte) ([]byte, error) {
	found := false
	err := s.view(t, along(path{tablesBucket, t[:], segment, key}), func(b *bolt.Bucket) error {
		for _, name := range [][]byte{segment, key} {
			b = b.Bucket(name)
			if b == nil {
				return nil
			}
		}
		data := b.Get(dataKey)
		if len(data) > protocol.MaxBlob {
			return ErrDamaged
		}
		dst = append(dst, data...)
		found = true
		return nil
	})
	if err == nil && !found {
		err = ErrMissing
	}
	return dst, err
}

// Put stores blobs. Until a record names their segments, [Store.Sweep] takes them away again.
func (s *Store) Put(t Table, blobs []*protocol.Put) error {
	return s.update(t, around(t), true, func(b *bolt.Bucket) (int64, error) { return put(b, blobs) })
}

func put(table *bolt.Bucket, blobs []*protocol.Put) (growth int64, err error) {
	named := segments(readRecord(table))
	for _, p := range blobs {
		if named[string(p.Segment)] {
			return 0, errors.New("a segment that was proposed cannot change")
		}
		segment, err := table.CreateBucketIfNotExists(p.Segment)
		if err != nil {
			return 0, err
		}
		blob, err := segment.CreateBucket(p.Key)
		if err != nil {
			return 0, fmt.Errorf("blob %x: %w", p.Key, err)
		}
		size := binary.BigEndian.AppendUint64(nil, uint64(segmentSize(segment)+footprint(p.Data)))
		if err := cmp.Or(blob.Put(dataKey, p.Data), segment.Put(sizeKey, size)); err != nil {
			return 0, err
		}
		growth += footprint(p.Data)
	}
	return growth, nil
}

// segments returns the segments that a record names.
func segments(r *protocol.Record) map[string]bool {
	named := map[string]bool{}
	for _, id := range slices.Concat(r.GetCurrent().GetSegments(), r.GetPending().GetSegments()) {
		named[string(id)] = true
	}
	return named
}

// Change stores the last blobs of a change and edits the record in one transaction, and then
// sweeps. A damaged record is replaced by a new one. A change that adds no blobs to an existing
// table may exceed the cap, so that a full store can still delete tables.
func (s *Store) Change(t Table, blobs []*protocol.Put, edit func(*protocol.Record) error) error {
	old := s.Record(t)
	isNew := old.Current == nil && old.Pending == nil && !old.Damaged
	var named int // segments, after the change
	err := s.update(t, around(t), len(blobs) > 0 || isNew, func(b *bolt.Bucket) (int64, error) {
		r := readRecord(b)
		growth, err := put(b, blobs)
		if err := cmp.Or(err, edit(r)); err != nil {
			return 0, err
		}
		growth -= footprint(b.Get(recordKey))
		r.Damaged = false
		named = len(segments(r))
		if r.Current == nil && r.Pending == nil {
			return growth, b.Delete(recordKey)
		}
		data, err := proto.Marshal(r)
		data = binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
		return growth + footprint(data), cmp.Or(err, b.Put(recordKey, data))
	})
	if err != nil {
		return err
	}
	// Rows that were set aside are no leftovers, but must be overwritten with their table too.
	return s.sweep(t, old.Damaged || named < len(segments(old)))
}

// Sweep drops and overwrites the segments that no record names, such as those of an interrupted upload.
func (s *Store) Sweep(t Table) error { return s.sweep(t, false) }

func (s *Store) sweep(t Table, mustWipe bool) error {
	found, err := s.dropLeftovers(t)
	if found || mustWipe {
		return cmp.Or(err, s.wipe())
	}
	return nil
}

// dropLeftovers reports whether there were any. What it cannot drop stays for the next sweep.
func (s *Store) dropLeftovers(t Table) (found bool, failed error) {
	var ids [][]byte
	_ = s.view(t, along(path{tablesBucket, t[:]}), func(b *bolt.Bucket) error { ids = leftovers(b); return nil })
	if len(ids) == 0 || s.drop(t, ids...) == nil {
		return len(ids) > 0, nil
	}
	// One at a time, each makes room for the next.
	for _, id := range ids {
		if err := s.drop(t, id); errors.Is(err, ErrFull) {
			failed = fmt.Errorf("%w, even for freeing the space of old rows; remove some other file from it", err)
		} else if err != nil {
			failed = err
		}
	}
	return true, failed
}

func leftovers(b *bolt.Bucket) (ids [][]byte) {
	r := readRecord(b)
	named := segments(r)
	_ = b.ForEachBucket(func(id []byte) error {
		if !named[string(id)] && !r.Damaged { // a damaged record may have named them
			ids = append(ids, bytes.Clone(id))
		}
		return nil
	})
	return ids
}

func (s *Store) drop(t Table, ids ...[]byte) error {
	return s.update(t, everything, false, func(b *bolt.Bucket) (growth int64, err error) {
		for _, id := range ids {
			segment := b.Bucket(id)
			if segment == nil { // it has just been set aside
				continue
			}
			growth -= segmentSize(segment)
			if err := b.DeleteBucket(id); err != nil {
				return 0, err
			}
		}
		return growth, nil
	})
}
