package client

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"example.com/dcled/internal/data/values/dataset"
)

// ErrRepeated is wrapped by the error for an append of rows that the table has been given before.
var ErrRepeated = errors.New("the table has been given these rows before")

// A receipt recognises an upload when it comes again. It is in the manifest, so no server can read it
// and a repair keeps it.
type receipt struct {
	Rows  uint64 // stays the same however the file is saved or sorted
	File  uint64 `json:",omitempty"` // stays the same whatever flags it is read with
	Again bool   `json:",omitempty"`
}

// A rowHash adds up the hashes of rows. On the way it notices a file that starts with the rows of an
// earlier upload, as a log does that has grown since.
type rowHash struct {
	sum     uint64
	cells   int
	earlier map[uint64]bool
	grown   bool
}

func (h *rowHash) add(part *dataset.Part) {
	const fewCells = 8 // fewer can be the same by chance
	for line := range csvLines(part) {
		hash := sha256.Sum256(line)
		h.sum += binary.BigEndian.Uint64(hash[:])
		h.cells += len(part.Columns)
		h.grown = h.grown || h.cells >= fewCells && h.earlier[h.sum]
	}
}

func (m *manifest) newRowHash() rowHash {
	h := rowHash{earlier: map[uint64]bool{}}
	for _, r := range m.Receipts {
		h.earlier[r.Rows] = true
	}
	return h
}

// isRetry reports whether an append repeats the last one, whose user never heard that it had succeeded.
// Whoever adds --again to that command wants the rows a second time.
func (m *manifest) isRetry(r receipt) bool {
	last := m.Receipts[len(m.Receipts)-1]
	return m.Unconfirmed && r.Rows == last.Rows && (last.Again || !r.Again)
}

// checkNew refuses rows or a file that the table has had, unless the user says so.
func (m *manifest) checkNew(r receipt, grown bool) error {
	same := func(old receipt) bool { return old.Rows == r.Rows || old.File == r.File }
	switch {
	case r.Again:
	case slices.ContainsFunc(m.Receipts, same) || r.Rows == m.allRows():
		return fmt.Errorf("%w, so none was added; pass --again to add them once more", ErrRepeated)
	case grown:
		return fmt.Errorf("%w, apart from those at the end, so none was added; append only the new rows, or pass --again to add all", ErrRepeated)
	}
	return nil
}

// allRows returns the hash of the whole table.
func (m *manifest) allRows() (sum uint64) {
	for _, r := range m.Receipts {
		sum += r.Rows
	}
	return sum
}

// recall gives m, which is the latest version or a copy of it, the receipts that an older dcled did not keep.
// It reads the rows for that. Each upload has started a new segment.
func (s *session) recall(st *state, m *manifest) error {
	if m.Receipts != nil {
		return nil
	}
	reading := s.dial(s.ctx)
	defer reading.close()
	r, err := reading.newReader(st)
	if err != nil {
		return err
	}
	for _, stored := range m.Segments {
		part, err := r.readAll(stored)
		if err != nil {
			return err
		}
		var h rowHash
		h.add(part)
		m.Receipts = append(m.Receipts, receipt{Rows: h.sum})
		m.seeValues(part)
	}
	return nil
}

func (m *manifest) seeValues(part *dataset.Part) {
	for c, empty := range part.Empty {
		m.Columns[c].HasValues = m.Columns[c].HasValues || len(empty) < len(part.Lines)
	}
}
