package store

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	bolt "go.etcd.io/bbolt"
)

func scribble(t *testing.T, s *Store, page uint64, offset int, data []byte) {
	t.Helper()
	_, err := s.file.WriteAt(data, int64(page)*int64(os.Getpagesize())+int64(offset))
	check(t, err)
}

// loop makes a page a branch whose only child is itself.
func loop(t *testing.T, s *Store, page uint64) {
	header := native.AppendUint32(native.AppendUint16(native.AppendUint16(nil, branchFlag), 1), 0)
	scribble(t, s, page, 8, native.AppendUint64(native.AppendUint32(native.AppendUint32(header, elementSize), 1), page))
}

func TestACircleWhileRunningCostsOnlyItsTable(t *testing.T) {
	good, bad, blob := Table{0}, Table{1}, blobOf(1)
	blob.Data = bytes.Repeat([]byte("a share "), 2000)
	for depth := 2; depth <= maxDepth; depth++ {
		s := open(t, t.TempDir())
		check(t, errors.Join(propose(s, good, blobOf(0)), propose(s, bad, blob)))
		var root uint64
		check(t, s.db.View(func(tx *bolt.Tx) error {
			b := tx.Cursor().Bucket()
			for _, name := range (path{tablesBucket, bad[:], blob.Segment, blob.Key})[:depth] {
				b = b.Bucket(name)
			}
			root = uint64(b.Root())
			return nil
		}))
		loop(t, s, root)
		if _, err := s.Blob(nil, bad, blob.Segment, blob.Key); !errors.Is(err, ErrDamaged) {
			t.Errorf("at depth %d: got %v", depth, err)
		}
		check(t, propose(s, bad)) // a deletion
		if got, err := s.Blob(nil, good, blobOf(0).Segment, blob.Key); !bytes.Equal(got, content) {
			t.Errorf("at depth %d the other table gives %v", depth, err)
		}
		if file, err := os.ReadFile(s.db.Path()); err != nil || bytes.Contains(file, blob.Data[:8]) {
			t.Errorf("at depth %d the damaged table's shares are still there (%v)", depth, err)
		}
	}
}

// Whatever page is garbled, each call returns.
func TestAGarbledPageWhileRunningIsNoCrash(t *testing.T) {
	whole, err := os.ReadFile(filled(t))
	check(t, err)
	size, noticed := os.Getpagesize(), 0
	for page := range uint64(len(whole) / size) {
		if native.Uint64(whole[int(page)*size:]) != page { // it has no header
			continue
		}
		for _, spoil := range []func(*Store){
			func(s *Store) { loop(t, s, page) },
			func(s *Store) { scribble(t, s, page, 12, []byte{0xff, 0xff, 0xff, 0x7f}) },
		} {
			dir := t.TempDir()
			check(t, os.WriteFile(filepath.Join(dir, FileName), whole, 0o600))
			s := open(t, dir)
			spoil(s)
			_, read := s.Blob(nil, Table{}, segment, []byte("b"))
			_, listed := s.Tables([32]byte{})
			if errors.Is(errors.Join(read, listed, propose(s, Table{}, blobOf(5))), ErrDamaged) {
				noticed++
			}
		}
	}
	if noticed == 0 {
		t.Error("no damage was noticed")
	}
}

func TestStartOverwritesWhatACrashLeft(t *testing.T) {
	s := open(t, t.TempDir())
	check(t, propose(s, Table{}, blobOf(0)))
	check(t, s.drop(Table{}, blobOf(0).Segment))
	path := s.db.Path()
	check(t, s.Close())
	open(t, filepath.Dir(path))
	if file, err := os.ReadFile(path); err != nil || bytes.Contains(file, content[:100]) {
		t.Errorf("the shares are still there (%v)", err)
	}
}
