package client

import (
	"crypto/rand"
	"fmt"
	"math"

	"example.com/dcled/field"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A writer encrypts rows and sends them, a segment at a time. It adds the segments to its manifest.
type writer struct {
	table
	given rowHash // of the file
	shift int     // added to the rows' line numbers, so that they continue those of earlier uploads
}

// write stores each column in the fixed point of its range.
func (w *writer) write(part *dataset.Part, ranges []decimal.Range) error {
	m := w.manifest
	rows := len(part.Lines)
	m.LastLine = int(part.Lines[rows-1]) + w.shift
	if len(m.Segments) == MaxSegments {
		return fmt.Errorf("%w: a table may have %d segments, of which each upload takes at least one; dcled repair merges small ones", poly.ErrSize, MaxSegments)
	}
	if m.LastLine > math.MaxInt32 {
		return fmt.Errorf("%w: a table may have %d lines", poly.ErrSize, math.MaxInt32)
	}
	own, err := w.scheme.KeyGen()
	if err != nil {
		return err
	}
	s := segment{ID: make([]byte, protocol.SegmentSize), Rows: rows}
	_, _ = rand.Read(s.ID) // documented never to fail
	if s.Key, err = schemes.EncodeKey(own); err != nil {
		return err
	}
	m.Segments = append(m.Segments, s)
	for c, values := range part.Columns {
		fixed := ranges[c]
		if err := w.putNote(s, noteKey(c), encodeNote(fixed, newRowSet(rows, part.Empty[c]))); err != nil {
			return err
		}
		var messages []field.Elem
		for lo := 0; lo < rows; lo += m.BlockRows {
			messages = w.codec.AppendRows(messages[:0], values, fixed.Exp, lo, min(lo+m.BlockRows, rows))
			if err := w.putBlock(s, own, c, lo, messages); err != nil {
				return err
			}
		}
	}
	return w.putNote(s, linesKey, encodeLines(part.Lines, w.shift))
}

func (w *writer) putBlock(s segment, own schemes.Client, column, firstRow int, messages []field.Elem) error {
	labels, err := schemes.ColumnLabels(columnName(column), firstRow, len(messages))
	if err != nil {
		return err
	}
	shares, err := own.Encrypt(labels, messages)
	if err != nil {
		return err
	}
	return w.put(s, protocol.BlockKey(column, firstRow/w.manifest.BlockRows), func(j int) ([]byte, error) { return shares[j].MarshalBinary() })
}

func (w *writer) putNote(s segment, key, note []byte) error {
	sealed := w.key.seal(note, w.id, s.ID, key)
	return w.put(s, key, func(int) ([]byte, error) { return sealed, nil })
}

// put sends each of the table's servers its own data.
func (w *writer) put(s segment, key []byte, data func(j int) ([]byte, error)) error {
	return w.each(w.servers[:w.manifest.Servers], func(sv *server) error {
		own, err := data(sv.position - 1)
		if err != nil {
			return err
		}
		return sv.send(&protocol.Call{Kind: &protocol.Call_Put{Put: &protocol.Put{Segment: s.ID, Key: key, Data: own}}})
	})
}
