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
	"sync/atomic"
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

	errStuck = fmt.Errorf("%w, and needs the server to be restarted", ErrDamaged)
)

// A Store is safe for concurrent use, if no two goroutines change one table.
type Store struct {
	db   *bolt.DB
	file *os.File // the one that db has open
	name []byte
	cap  int64

	damaged int // buckets, at the start

	reading sync.RWMutex // each read shares it
	writing sync.Mutex
	used    int64

	readsStuck, writesStuck atomic.Bool // see transact
}

// Open opens the store in a folder, or makes it. The tables in it may take up to capBytes.
func Open(dir string, capBytes int64) (_ *Store, err error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	s := &Store{cap: capBytes}
	path := filepath.Join(dir, FileName)
	if info, err := os.Stat(path); err == nil && info.Size() < 4*4096 { // bbolt would start an empty file afresh
		return nil, fmt.Errorf("%s: %w: it has only %d bytes; restore a copy, or remove it and run dcled repair", path, ErrDamaged, info.Size())
	}
	options := &bolt.Options{Timeout: time.Second, FreelistType: bolt.FreelistMapType}
	options.OpenFile = func(name string, flags int, mode os.FileMode) (_ *os.File, err error) {
		s.file, err = os.OpenFile(name, flags, mode)
		return s.file, err
	}
	err = guard(func() (err error) {
		if s.db, err = bolt.Open(path, 0o600, options); err != nil {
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
	damage, err := s.inspect(everything)
	if err != nil {
		return err
	}
	wasDamaged := damage != nil
	err = s.db.View(func(tx *bolt.Tx) error {
		wasDamaged = wasDamaged || tx.Bucket(asideBucket) != nil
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
	s.damaged = len(damage)
	_ = s.setAside(damage) // the next change to those tables tries again
	for _, t := range tables {
		// A table that is damaged, or a disk that is full, must not keep the others from being read.
		_ = s.view(t, around(t), func(b *bolt.Bucket) error { s.used += usage(b); return nil })
		_, _ = s.dropLeftovers(t)
	}
	if !wasDamaged { // or someone may still want to rescue what was set aside
		_ = s.wipe() // a crash may have come right after a deletion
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

// Damaged returns the number of places at which [Open] found damaged pages.
func (s *Store) Damaged() int { return s.damaged }

// Close waits for the changes under way.
func (s *Store) Close() error {
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.readsStuck.Load() || s.writesStuck.Load() {
		return errStuck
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

// read runs one transaction that changes nothing.
func (s *Store) read(do func(pages) error) error {
	s.reading.RLock()
	defer s.reading.RUnlock()
	return transact(s.db.View, &s.readsStuck, func(tx *bolt.Tx) error {
		all, err := s.pagesOf(tx)
		if err != nil {
			return err
		}
		return do(all)
	})
}

// viewTables calls do with the bucket of all tables, unless something within the scope is damaged.
func (s *Store) viewTables(within scope, do func(*bolt.Bucket) error) error {
	return s.read(func(all pages) error {
		if damage, err := all.findDamage(within); err != nil || damage != nil {
			return ErrDamaged
		}
		return do(all.tx.Bucket(tablesBucket))
	})
}

// view is viewTables for the bucket of one table, if there is one.
func (s *Store) view(t Table, within scope, do func(*bolt.Bucket) error) error {
	return s.viewTables(within, func(all *bolt.Bucket) error {
		if b := all.Bucket(t[:]); b != nil {
			return do(b)
		}
		return nil
	})
}

// update changes a table in one durable transaction. The function returns by how many bytes
// the table has grown, and may be called twice. With capped, the growth must not pass the cap.
func (s *Store) update(t Table, within scope, capped bool, do func(*bolt.Bucket) (int64, error)) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	damage, err := s.inspect(within)
	if err := cmp.Or(err, s.setAside(damage)); err != nil {
		return err
	}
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
	err = write(change)
	if err == nil {
		s.used += growth
	}
	return err
}

// write runs one transaction that may change the file.
func (s *Store) write(change func(*bolt.Tx) error) error {
	return transact(s.db.Update, &s.writesStuck, change)
}

// transact guards a transaction. If a panic passes through bbolt, that may never release its locks. The
// inner guard catches those of do before they get there. One in bbolt's own part, such as the commit,
// ends all transactions of that kind.
func transact(run func(func(*bolt.Tx) error) error, stuck *atomic.Bool, do func(*bolt.Tx) error) error {
	if stuck.Load() {
		return errStuck
	}
	returned := false
	err := guard(func() error {
		err := run(func(tx *bolt.Tx) error { return guard(func() error { return do(tx) }) })
		returned = true
		return err
	})
	if !returned {
		stuck.Store(true)
	}
	return err
}
