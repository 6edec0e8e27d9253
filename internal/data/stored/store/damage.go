package store

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"os"

	bolt "go.etcd.io/bbolt"
)

// bbolt trusts its pages. Most damage makes it panic, which [guard] catches, but pages that point in a
// circle overflow its stack or fill the memory. So the store follows all pointers itself when it opens,
// and moves each damaged bucket to a place where nothing reads or frees it.

var asideBucket = []byte("damaged")

// A path is the names of a bucket and of those around it, from the top down.
type path [][]byte

// maxDepth is that of a blob's bucket.
const maxDepth = 4

// findDamage returns the damaged buckets. If the store cannot do without one of them, that is an error.
func findDamage(tx *bolt.Tx) (damage []path, err error) {
	file, err := os.Open(tx.DB().Path())
	if err != nil {
		return nil, err
	}
	defer file.Close()
	size := int64(tx.DB().Info().PageSize)
	all := pages{file: file, size: size, count: uint64(tx.Size() / size), seen: map[uint64]bool{}}

	type place struct {
		path
		bucket
	}
	// The outer buckets come first, so that a pointer back to one of them counts against the inner one.
	queue := []place{{nil, bucket{root: uint64(tx.Cursor().Bucket().Root())}}}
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
			if len(at.path) > 0 || !bytes.Equal(b.name, asideBucket) {
				queue = append(queue, place{append(at.path[:len(at.path):len(at.path)], b.name), b})
			}
		}
	}
	return damage, nil
}

// setAside moves the damaged buckets away. Their tables then lack those parts, until a client repairs
// or deletes them.
func (s *Store) setAside(damage []path) {
	tables := map[Table]bool{}
	for _, p := range damage {
		err := s.writeWithSpare(p.moveAside)
		// A damaged name may hide a bucket from bbolt. The one around it must go then.
		for depth := len(p) - 1; depth >= 2 && err != nil && !errors.Is(err, ErrFull); depth-- {
			err = s.writeWithSpare(p[:depth].moveAside)
		}
		if len(p) < 2 || len(p[1]) != len(Table{}) {
			continue
		}
		t := Table(p[1])
		tables[t] = true
		if err != nil {
			s.unreadable[t] = true
		}
	}
	s.damaged = len(tables)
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
