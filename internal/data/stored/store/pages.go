package store

import (
	"bytes"
	"encoding/binary"
	"io"
)

// This file reads the pointers in the pages of bbolt's format 2, for [findDamage].

const (
	branchFlag, leafFlag = 1, 2 // of a page
	bucketFlag           = 1    // of an element of a leaf
	bucketHeaderSize     = 16   // its root, and a counter
)

// A pageHeader is followed by its elements, and those by their keys and values.
type pageHeader struct {
	ID           uint64
	Flags, Count uint16
	Overflow     uint32 // further pages that belong to it
}

// Offset counts from the start of the element to that of its key.
type (
	branchElement struct {
		Offset, KeySize uint32
		Child           uint64
	}
	leafElement struct{ Flags, Offset, KeySize, ValueSize uint32 }
)

const headerSize, elementSize = 16, 16

// A bucket has a root page, or else a small page of its own within its parent's.
type bucket struct {
	name   []byte
	root   uint64
	inline []byte
}

// A page is what one page points to.
type page struct {
	pageHeader
	children []uint64
	buckets  []bucket
	used     int64 // bytes
}

// pages is a file in which no page may be reached twice.
type pages struct {
	file  io.ReaderAt
	size  int64
	count uint64
	seen  map[uint64]bool
}

// bucketsIn returns the buckets directly inside b, and whether b's own pages form a tree.
func (all pages) bucketsIn(b bucket) (inside []bucket, ok bool) {
	if b.root == 0 {
		p, ok := all.parse(bytes.NewReader(b.inline))
		return nil, ok && p.Flags == leafFlag && p.buckets == nil && p.used <= int64(len(b.inline))
	}
	for ids := []uint64{b.root}; len(ids) > 0; ids = ids[1:] {
		p, ok := all.visit(ids[0])
		if !ok {
			return nil, false
		}
		ids = append(ids, p.children...)
		inside = append(inside, p.buckets...)
	}
	return inside, true
}

func (all pages) visit(id uint64) (page, bool) {
	if id >= all.count || all.seen[id] {
		return page{}, false
	}
	all.seen[id] = true
	p, ok := all.parse(io.NewSectionReader(all.file, int64(id)*all.size, int64(all.count-id)*all.size))
	needed := (p.used + all.size - 1) / all.size
	return p, ok && p.ID == id && int64(p.Overflow)+1 == needed && id+uint64(p.Overflow) < all.count
}

func (all pages) parse(r io.ReaderAt) (p page, ok bool) {
	if !decodeAt(r, 0, &p.pageHeader) {
		return p, false
	}
	p.used = headerSize + elementSize*int64(p.Count)
	switch p.Flags {
	case branchFlag:
		return p, p.Count > 0 && p.parseBranch(r)
	case leafFlag:
		return p, p.parseLeaf(r, all.size)
	}
	return p, false
}

func (p *page) parseBranch(r io.ReaderAt) bool {
	elements := make([]branchElement, p.Count)
	ok := decodeAt(r, headerSize, &elements)
	for i, e := range elements {
		key := headerSize + elementSize*int64(i) + int64(e.Offset)
		p.used = max(p.used, key+int64(e.KeySize))
		p.children = append(p.children, e.Child)
	}
	return ok
}

func (p *page) parseLeaf(r io.ReaderAt, pageSize int64) bool {
	elements := make([]leafElement, p.Count)
	ok := decodeAt(r, headerSize, &elements)
	for i, e := range elements {
		key := headerSize + elementSize*int64(i) + int64(e.Offset)
		size := int64(e.KeySize) + int64(e.ValueSize)
		p.used = max(p.used, key+size)
		if e.Flags&bucketFlag == 0 {
			continue
		}
		if e.ValueSize < bucketHeaderSize || size > pageSize {
			return false
		}
		entry := make([]byte, size)
		if _, err := r.ReadAt(entry, key); err != nil {
			return false
		}
		value := entry[e.KeySize:]
		p.buckets = append(p.buckets, bucket{entry[:e.KeySize], binary.NativeEndian.Uint64(value), value[bucketHeaderSize:]})
	}
	return ok
}

func decodeAt[T pageHeader | []branchElement | []leafElement](r io.ReaderAt, offset int64, into *T) bool {
	return binary.Read(io.NewSectionReader(r, offset, int64(binary.Size(into))), binary.NativeEndian, into) == nil
}
