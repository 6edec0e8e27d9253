package store

import (
	"encoding/binary"
	"unsafe"

	bolt "go.etcd.io/bbolt"
)

// This file reads the pointers in the pages of bbolt's format 2.
//
// A page starts with its ID (8 bytes), its flags (2), the count of its elements (2) and the number of further
// pages that belong to it (4). The elements follow, and then their keys and values. An element of a branch has
// the offset (4) and the size (4) of its key, and a child page (8). One of a leaf has flags, that offset, and the
// sizes of its key and its value (4 each).

const (
	branchFlag, leafFlag, freelistFlag = 1, 2, 16 // of a page
	bucketFlag                         = 1        // of an element of a leaf

	headerSize, elementSize = 16, 16
	bucketHeaderSize        = 16 // its root, and a counter
	freelistOffset          = 48 // in a meta page
)

var native = binary.NativeEndian

// A bucket has a root page, or else a small page of its own within its parent's.
type bucket struct {
	name   []byte
	root   uint64
	inline []byte
}

// A page is what one page points to.
type page struct {
	children []uint64
	buckets  []bucket
	used     uint64 // bytes
}

// pages is the file during one transaction. No page may be reached twice.
type pages struct {
	tx   *bolt.Tx
	data []byte
	size uint64
	seen map[uint64]uint64 // for the first page of each run, how many it has
}

// pagesOf reads through bbolt's own mapping of the file, so a check before every call costs little.
func (s *Store) pagesOf(tx *bolt.Tx) (pages, error) {
	file, err := s.file.Stat()
	if err != nil {
		return pages{}, err
	}
	info := s.db.Info()
	start := (*byte)(unsafe.Add(nil, info.Data)) // the mapping is no Go memory, and stays until the transaction ends
	data := unsafe.Slice(start, min(tx.Size(), file.Size()))
	return pages{tx, data, uint64(info.PageSize), map[uint64]uint64{}}, nil
}

// run returns a page with the further ones that belong to it, or nil if its header is damaged.
func (all pages) run(id uint64) []byte {
	count := uint64(len(all.data)) / all.size
	if id >= count || all.seen[id] > 0 {
		return nil
	}
	data := all.data[id*all.size:]
	length := 1 + uint64(native.Uint32(data[12:]))
	if native.Uint64(data) != id || id+length > count {
		return nil
	}
	all.seen[id] = length
	return data[:length*all.size]
}

// hasFreelist reports whether the list of free pages has a sound header. No change may be under way.
func (all pages) hasFreelist() bool {
	meta := all.run(uint64(all.tx.ID() % 2))
	if meta == nil {
		return false
	}
	list := all.run(native.Uint64(meta[freelistOffset:]))
	return list != nil && native.Uint16(list[8:]) == freelistFlag
}

// bucketsIn returns the buckets directly inside b, and whether b's own pages form a tree.
func (all pages) bucketsIn(b bucket) (inside []bucket, ok bool) {
	if b.root == 0 {
		p, ok := parse(b.inline)
		return nil, ok && p.children == nil && p.buckets == nil
	}
	for ids := []uint64{b.root}; len(ids) > 0; ids = ids[1:] {
		data := all.run(ids[0])
		p, ok := parse(data)
		if !ok || p.used+all.size <= uint64(len(data)) { // bbolt gives it no page more than it needs
			return nil, false
		}
		ids = append(ids, p.children...)
		inside = append(inside, p.buckets...)
	}
	return inside, true
}

func parse(data []byte) (p page, ok bool) {
	if len(data) < headerSize {
		return p, false
	}
	flags, count := native.Uint16(data[8:]), uint64(native.Uint16(data[10:]))
	end := headerSize + elementSize*count
	if end > uint64(len(data)) || flags != leafFlag && (flags != branchFlag || count == 0) {
		return p, false
	}
	p.used = end
	for at := uint64(headerSize); at < end; at += elementSize {
		word := func(i uint64) uint64 { return uint64(native.Uint32(data[at+4*i:])) }
		if flags == branchFlag {
			p.used = max(p.used, at+word(0)+word(1))
			p.children = append(p.children, native.Uint64(data[at+8:]))
			continue
		}
		key := at + word(1)
		value := key + word(2)
		p.used = max(p.used, value+word(3))
		if word(0)&bucketFlag == 0 {
			continue
		}
		if word(3) < bucketHeaderSize || p.used > uint64(len(data)) {
			return p, false
		}
		p.buckets = append(p.buckets, bucket{data[key:value], native.Uint64(data[value:]), data[value+bucketHeaderSize : value+word(3)]})
	}
	return p, p.used <= uint64(len(data))
}
