package store

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"

	bolt "go.etcd.io/bbolt"

	"example.com/dcled/internal/data/stored/protocol"
)

func open(t *testing.T, dir string) *Store {
	t.Helper()
	s, err := Open(dir, 1<<30)
	check(t, err)
	t.Cleanup(func() { s.Close() })
	return s
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var segment, content = bytes.Repeat([]byte{1}, protocol.SegmentSize), bytes.Repeat([]byte{7}, 10000)

// filled returns the file of a store in which Table{} has one blob, and Table{1} a leftover.
func filled(t *testing.T) (path string) {
	s := open(t, t.TempDir())
	blobs := []*protocol.Put{{Segment: segment, Key: []byte("b"), Data: content}}
	check(t, s.Put(Table{1}, blobs))
	check(t, s.Change(Table{}, blobs, func(r *protocol.Record) error {
		r.Current = &protocol.State{Segments: [][]byte{segment}}
		return nil
	}))
	path = s.db.Path()
	check(t, s.Close())
	return path
}

func TestStartReclaimsLeftovers(t *testing.T) {
	s := open(t, filepath.Dir(filled(t)))
	kept, err := s.Blob(nil, Table{}, segment, []byte("b"))
	if _, left := s.Blob(nil, Table{1}, segment, []byte("b")); !errors.Is(left, ErrMissing) || !bytes.Equal(kept, content) || s.used/int64(len(content)) != 1 {
		t.Errorf("got %v and %v, with %d bytes in use", left, err, s.used)
	}
}

func TestSecondServerOnOneFolder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // whose clock skips the wait for the lock
		dir := t.TempDir()
		open(t, dir)
		if _, err := Open(dir, 1); err == nil || !strings.Contains(err.Error(), "in use by another server") {
			t.Errorf("got %v", err)
		}
	})
}

func TestRefusedFileIsLeftAsItIs(t *testing.T) {
	for text, spoil := range map[string]func(path string){
		"has format 2": func(path string) {
			db, err := bolt.Open(path, 0o600, nil)
			check(t, err)
			check(t, db.Update(func(tx *bolt.Tx) error { return tx.Bucket(metaBucket).Put(formatKey, []byte("2")) }))
			check(t, db.Close())
		},
		"is no store of dcled's": func(path string) { check(t, os.WriteFile(path, bytes.Repeat([]byte("text"), 9000), 0o600)) },
		"damaged":                func(path string) { check(t, os.Truncate(path, 4*int64(os.Getpagesize()))) },
		"it has only 0 bytes":    func(path string) { check(t, os.Truncate(path, 0)) },
	} {
		path := filled(t)
		spoil(path)
		before, _ := os.ReadFile(path)
		_, err := Open(filepath.Dir(path), 1<<30)
		if after, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), text) || !bytes.Equal(before, after) {
			t.Errorf("got %v, want %q and the same file", err, text)
		}
	}
}

func TestDamagedPageIsNoPanic(t *testing.T) {
	whole, err := os.ReadFile(filled(t))
	check(t, err)
	noticed, size := 0, os.Getpagesize()
	for page := 0; page < len(whole); page += size {
		// Most of the file is runs of zeros: the spare room, and pages never used. One page stands for its run.
		if page > 0 && bytes.Equal(whole[page-size:page+size], make([]byte, 2*size)) {
			continue
		}
		for _, fill := range []byte{0, 0xff} {
			dir := t.TempDir()
			check(t, os.WriteFile(filepath.Join(dir, FileName), slices.Concat(whole[:page], bytes.Repeat([]byte{fill}, size), whole[page+size:]), 0o600))
			s, err := Open(dir, 1<<30)
			if err == nil {
				_, err = s.Blob(nil, Table{}, segment, []byte("b"))
				s.Close()
			}
			if errors.Is(err, ErrDamaged) {
				noticed++
			} else if err != nil && !errors.Is(err, ErrMissing) {
				t.Errorf("at byte %d: %v", page, err)
			}
		}
	}
	if noticed == 0 {
		t.Error("no damage was noticed")
	}
}

func TestFullDiskIsNamed(t *testing.T) {
	for _, cause := range []error{&fs.PathError{Op: "write", Err: syscall.ENOSPC}, errors.New("file resize error: " + syscall.ENOSPC.Error())} {
		if err := guard(func() error { return cause }); !errors.Is(err, ErrFull) {
			t.Errorf("got %v", err)
		}
	}
}

// Whatever page of a blob is lost, its table can be deleted.
func TestDamagedBlobCanBeDeleted(t *testing.T) {
	whole, err := os.ReadFile(filled(t))
	check(t, err)
	size, tried := os.Getpagesize(), 0
	for page := 0; page < len(whole); page += size {
		if !bytes.Contains(whole[page:page+size], content[:100]) {
			continue
		}
		dir := t.TempDir()
		check(t, os.WriteFile(filepath.Join(dir, FileName), slices.Concat(whole[:page], make([]byte, size), whole[page+size:]), 0o600))
		s := open(t, dir)
		check(t, s.Change(Table{}, nil, func(r *protocol.Record) error { r.Current = nil; return nil }))
		check(t, s.Put(Table{2}, []*protocol.Put{{Segment: segment, Key: []byte("b"), Data: content}}))
		if tried++; s.Record(Table{}).Current != nil {
			t.Errorf("with the page at %d lost, the table is still there", page)
		}
	}
	if tried == 0 {
		t.Error("no page has the blob")
	}
}

func TestFileCutWhileOpenHangsNothing(t *testing.T) {
	path := filled(t)
	s := open(t, filepath.Dir(path))
	if os.Truncate(path, 2*int64(os.Getpagesize())) != nil {
		t.Skip("this system does not cut a mapped file")
	}
	for range 2 {
		if err := s.Change(Table{}, nil, func(*protocol.Record) error { return nil }); !errors.Is(err, ErrDamaged) {
			t.Errorf("got %v", err)
		}
	}
}

func TestDamagedSegmentHidesNoOtherFromTheCap(t *testing.T) {
	s, other := open(t, t.TempDir()), bytes.Repeat([]byte{2}, protocol.SegmentSize)
	blobs := []*protocol.Put{{Segment: segment, Key: []byte("marked"), Data: content}, {Segment: other, Key: []byte("b"), Data: content}}
	check(t, s.Change(Table{}, blobs, func(r *protocol.Record) error {
		r.Current = &protocol.State{Segments: [][]byte{segment, other}}
		return nil
	}))
	path, size := s.db.Path(), os.Getpagesize()
	check(t, s.Close())
	file, err := os.ReadFile(path)
	check(t, err)
	clear(file[bytes.Index(file, []byte("marked"))/size*size:][:size])
	check(t, os.WriteFile(path, file, 0o600))
	if used := open(t, filepath.Dir(path)).used; used/int64(len(content)) != 1 {
		t.Errorf("%d bytes in use, want those of the whole segment", used)
	}
}
