package store

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"sync"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"example.com/dcled/internal/atomicfile"
	"example.com/dcled/internal/data/stored/protocol"
)

// Format is the version of the file's layout.
const Format = 1

// FileName is the store's file in its folder.
const FileName = "tables.db"

var (
	metaBucket, tablesBucket = []byte("meta"), []byte("tables")
	formatKey, nameKey       = []byte("format"), []byte("name")
)

var (
	// ErrDamaged is wrapped by errors about a file that does not hold what was written.
	ErrDamaged = errors.New("its store is damaged")
	// ErrFull is wrapped by errors about the cap, or a full disk.
	ErrFull = errors.New("no room")
	// ErrMissing is the error for a blob that the store does not have.
	ErrMissing = errors.New("it does not hold that part of the table")
)

// A Store is safe for concurrent use, if no two goroutines change one table.
type Store struct {
	db   *bolt.DB
	name []byte
	cap  int64

	// Open finds the tables with damaged pages. Those that it could not set aside are never read.
	damaged    int
	unreadable map[Table]bool

	writing sync.Mutex
	used    int64
	stuck   error // why nothing more can be written
}

// Open opens the store in a folder, or makes it. The tables in it may take up to capBytes.
func Open(dir string, capBytes int64) (_ *Store, err error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	s := &Store{cap: capBytes, unreadable: map[Table]bool{}}
	path := filepath.Join(dir, FileName)
	if info, err := os.Stat(path); err == nil && info.Size() < 4*4096 { // bbolt would start an empty file afresh
		return nil, fmt.Errorf("%s: %w: it has only %d bytes; restore a copy, or remove it and run dcled repair", path, ErrDamaged, info.Size())
	}
	err = guard(func() (err error) {
		if s.db, err = bolt.Open(path, 0o600, &bolt.Options{Timeout: time.Second, FreelistType: bolt.FreelistMapType}); err != nil {
			return err
		}
		return s.start(dir)
	})
	if err == nil {
		return s, nil
	}
	if s.db != nil {
		s.Close()
	}
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
		return nil, fmt.Errorf("%s is in use by another server; each needs a folder of its own", dir)
	case errors.Is(err, bolterrors.ErrInvalid), errors.Is(err, bolterrors.ErrChecksum), errors.Is(err, bolterrors.ErrVersionMismatch):
		err = fmt.Errorf("%w, or is no store of dcled's (%w); it was left as it is", ErrDamaged, err)
	}
	if errors.Is(err, ErrDamaged) {
		err = fmt.Errorf("%w. Start the server on an empty folder, and run dcled repair", err)
	}
	return nil, fmt.Errorf("%s: %w", path, err)
}

// start checks the format before it writes anything, and then clears up after a crash.
func (s *Store) start(dir string) error {
	var tables []Table
	var damage []path
	err := s.db.View(func(tx *bolt.Tx) (err error) {
		if damage, err = findDamage(tx); err != nil {
			return err
		}
		if first, _ := tx.Cursor().First(); first == nil {
			return nil
		}
		meta, all := tx.Bucket(metaBucket), tx.Bucket(tablesBucket)
		if meta == nil {
			return fmt.Errorf("%w, or is no store of dcled's; it was left as it is", ErrDamaged)
		}
		format, err := strconv.Atoi(string(meta.Get(formatKey)))
		if err == nil && format > Format {
			return fmt.Errorf("the store has format %d, and this dcled reads format %d; it was left as it is", format, Format)
		}
		s.name = bytes.Clone(meta.Get(nameKey))
		if err != nil || len(s.name) != protocol.IDSize || all == nil {
			return fmt.Errorf("%w at its start; it was left as it is", ErrDamaged)
		}
		return all.ForEachBucket(func(key []byte) error {
			if len(key) == len(Table{}) {
				tables = append(tables, Table(key))
			}
			return nil
		})
	})
	if err != nil {
		return err
	}
	if s.name == nil {
		return s.create(dir)
	}
	s.setAside(damage)
	for _, t := range tables {
		// A table that is damaged, or a disk that is full, must not keep the others from being read.
		_ = s.view(t, func(b *bolt.Bucket) error { s.used += usage(b); return nil })
		_ = s.Sweep(t)
	}
	if len(tables) > 0 {
		_ = s.write(keepSpare) // an older dcled kept none
	}
	return nil
}

func (s *Store) create(dir string) error {
	s.name = make([]byte, protocol.IDSize)
	_, _ = rand.Read(s.name) // documented never to fail
	err := s.db.Update(func(tx *bolt.Tx) error {
		meta, err := tx.CreateBucket(metaBucket)
		if err != nil {
			return err
		}
		_, err = tx.CreateBucket(tablesBucket)
		return cmp.Or(err, meta.Put(formatKey, strconv.AppendInt(nil, Format, 10)), meta.Put(nameKey, s.name))
	})
	atomicfile.SyncFolder(dir)
	return err
}

// Name returns the random name that the store got when it was made.
func (s *Store) Name() []byte { return s.name }

// Damaged returns the number of tables in which [Open] found damaged pages.
func (s *Store) Damaged() int { return s.damaged }

// Close waits for the changes under way.
func (s *Store) Close() error {
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.stuck != nil {
		return s.stuck
	}
	return guard(s.db.Close)
}

// guard turns bbolt's reaction to a damaged or shortened file, a panic or a memory fault, into an error.
func guard(do func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w (%.200v)", ErrDamaged, cause)
		}
	}()
	err = do()
	if meansFull(err) {
		return errDiskFull
	}
	return err
}

// view calls do with a table's bucket, if there is one.
func (s *Store) view(t Table, do func(*bolt.Bucket) error) error {
	if s.unreadable[t] {
		return ErrDamaged
	}
	return guard(func() error {
		return s.db.View(func(tx *bolt.Tx) error {
			if b := tx.Bucket(tablesBucket).Bucket(t[:]); b != nil {
				return do(b)
			}
			return nil
		})
	})
}

// update changes a table in one durable transaction. The function returns by how many bytes
// the table has grown, and may be called twice. With capped, the growth must not pass the cap.
func (s *Store) update(t Table, capped bool, do func(*bolt.Bucket) (int64, error)) error {
	if s.unreadable[t] {
		return fmt.Errorf("%w at that table, which could not be set aside when the server started. If its disk was full, make room and restart it; "+
			"otherwise start it on an empty folder", ErrDamaged)
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	var growth int64
	change := func(tx *bolt.Tx) error {
		all := tx.Bucket(tablesBucket)
		b, err := all.CreateBucketIfNotExists(t[:])
		if err != nil {
			return err
		}
		if growth, err = do(b); err != nil {
			return err
		}
		if first, _ := b.Cursor().First(); first == nil {
			return all.DeleteBucket(t[:])
		}
		if !capped || growth <= 0 {
			return nil
		}
		if s.used+growth > s.cap {
			return fmt.Errorf("%w: its tables would pass the cap of %d MiB (see dcled serve --disk)", ErrFull, s.cap>>20)
		}
		return keepSpare(tx)
	}
	write := s.writeWithSpare
	if capped {
		write = s.write
	}
	err := write(change)
	if err == nil {
		s.used += growth
	}
	return err
}

// write runs one transaction.
//
// If a panic passes through Update, bbolt may never release its lock. The inner guard catches
// panics in the change before they get there. A panic in Update itself, such as during the
// commit, disables all further writing.
func (s *Store) write(change func(*bolt.Tx) error) error {
	if s.stuck != nil {
		return s.stuck
	}
	returned := false
	err := guard(func() error {
		err := s.db.Update(func(tx *bolt.Tx) error { return guard(func() error { return change(tx) }) })
		returned = true
		return err
	})
	if !returned {
		s.stuck = fmt.Errorf("%w, and takes no changes until the server is restarted", err)
	}
	return err
}
