package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// wipe overwrites with zeros every page that no table uses. bbolt only lists a page as free, so it would
// keep its shares until it is used again. This also reaches the buckets that were set aside.
func (s *Store) wipe() error {
	s.writing.Lock()
	defer s.writing.Unlock()

	// A read that began before the last change may still need pages that are now free.
	s.reading.Lock()
	s.reading.Unlock() //nolint:staticcheck // it only waits for those reads

	err := s.read(func(all pages) error {
		damage, err := all.findDamage(everything)
		if err != nil || damage != nil || !all.hasFreelist() { // then it is not known which pages are in use
			return ErrDamaged
		}
		return s.zeroUnseen(all)
	})
	if err != nil {
		return fmt.Errorf("overwriting old rows: %w", err)
	}
	return nil
}

// zeroUnseen goes on to the end of the file, since a change that failed may have written past the last page.
func (s *Store) zeroUnseen(all pages) error {
	const metaPages = 2
	content, zeros := make([]byte, all.size), make([]byte, all.size)
	for id := uint64(metaPages); ; id += max(all.seen[id], 1) {
		if all.seen[id] > 0 {
			continue
		}
		_, err := s.file.ReadAt(content, int64(id*all.size))
		if errors.Is(err, io.EOF) {
			return s.file.Sync()
		}
		if err == nil && !bytes.Equal(content, zeros) {
			_, err = s.file.WriteAt(zeros, int64(id*all.size))
		}
		if err != nil {
			return err
		}
	}
}
