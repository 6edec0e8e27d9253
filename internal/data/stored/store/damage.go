package store

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"

	bolt "go.etcd.io/bbolt"
)

// bbolt trusts its pages. Most damage makes it panic, which [guard] catches, but pages that point in a
// circle overflow its stack or fill the memory. So before each transaction the store follows the pointers
// that bbolt will need. Before a change, it moves each damaged bucket to a place where nothing reads or frees it.

var asideBucket = []byte("damaged")

// A path is the names of a bucket and of those around it, from the top down.
type path [][]byte

// maxDepth is that of a blob's bucket.
const maxDepth = 4

// A scope says which buckets to check: whether to go from the bucket at a path into one inside it.
type scope func(at path, name []byte) bool

func everything(path, []byte) bool { return true }

// along returns the scope of a read of one bucket.
func along(p path) scope {
	return func(at path, name []byte) bool { return len(at) < len(p) && bytes.Equal(name, p[len(at)]) }
}

// around returns the scope of a change that adds to a table. That opens none of the blobs that it has.
func around(t Table) scope {
	return func(at path, name []byte) bool {
		return len(at) == 0 || len(at) == 1 && bytes.Equal(name, t[:]) || len(at) == 2
	}
}

// findDamage returns the damaged buckets. If the store cannot do without one of them, that is an error.
func (all pages) findDamage(within scope) (damage []path, err error) {
	type place struct {
		path
		bucket
	}
	// The outer buckets come first, so that a pointer back to one of them counts against the inner one.
	queue := []place{{nil, bucket{root: uint64(all.tx.Cursor().Bucket().Root())}}}
	for ; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		inside, ok := all.bucketsIn(at.bucket)
		if !ok || len(at.path) == maxDepth && len(inside) > 0 {
			if len(at.path) == 0 || len(at.path) == 1 && !bytes.Equal(at.name, spareBucket) {
				return nil, fmt.Errorf("%w in its list of tables; it was left as it is", ErrDamaged)
			}
			damage = append(damage, at.path)
			continue
		}
		for _, b := range inside {
			isAside := len(at.path) == 2 && bytes.Equal(at.path[0], asideBucket)
			if !isAside && within(at.path, b.name) {
				queue = append(queue, place{append(slices.Clip(at.path), bytes.Clone(b.name)), b})
			}
		}
	}
	return damage, nil
}

// inspect is findDamage for whoever is about to write, and holds the lock for that.
func (s *Store) inspect(within scope) (damage []path, err error) {
	err = s.read(func(all pages) (err error) {
		if !all.hasFreelist() {
			return fmt.Errorf("%w in its list of free pages; it was left as it is", ErrDamaged)
		}
		damage, err = all.findDamage(within)
		return err
	})
	return damage, err
}

// setAside moves the damaged buckets away. Their tables then lack those parts, until a client repairs
// or deletes them.
func (s *Store) setAside(damage []path) (failed error) {
	for _, p := range damage {
		err := s.writeWithSpare(p.moveAside)
		// A damaged name may hide a bucket from bbolt. The one around it must go then.
		for depth := len(p) - 1; depth >= 2 && err != nil && !errors.Is(err, ErrFull); depth-- {
			err = s.writeWithSpare(p[:depth].moveAside)
		}
		if err != nil {
			failed = fmt.Errorf("%w, and the damage could not be set aside (%v); make room on its disk, or start it on an empty folder", ErrDamaged, err) //nolint:errorlint // the damage is what counts
		}
	}
	return failed
}

func (p path) moveAside(tx *bolt.Tx) error {
	parent := tx.Cursor().Bucket()
	for _, name := range p[:len(p)-1] {
		parent = parent.Bucket(name)
	}
	aside, err := tx.CreateBucketIfNotExists(asideBucket)
	if err != nil {
		return err
	}
	own, err := aside.CreateBucket([]byte(rand.Text()))
	if err != nil {
		return err
	}
	name := p[len(p)-1]
	if err := parent.MoveBucket(name, own); err != nil || len(p) != 2 {
		return err
	}
	// A table leaves a record that fails its checksum, so that its owner hears of the damage.
	table, err := parent.CreateBucket(name)
	if err != nil {
		return err
	}
	return table.Put(recordKey, []byte{0})
}
