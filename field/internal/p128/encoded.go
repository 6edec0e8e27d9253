package p128

import (
	"encoding/binary"

	"example.com/dcled/field"
)

// Size is the length of an element in memory, in bytes. A prime of over 120 bits has encodings of that length too.
const Size = 16

// EncodedSize returns the length of an encoded element in bytes.
func (m *Prime) EncodedSize() int { return m.size }

// Decode fills dst from its encoding, and reports whether every value is less than
// p. It branches on the values, which are public coefficients.
func (m *Prime) Decode(dst []Element, data []byte) bool {
	size, p := m.size, m.P
	for i := range dst {
		var e Element
		if b := data[size*i:][:size]; size > 8 { // the two words may overlap
			e = Element{binary.BigEndian.Uint64(b[size-8:]), binary.BigEndian.Uint64(b) >> (8 * uint(Size-size) % 64)}
		} else {
			for _, c := range b {
				e.Lo = e.Lo<<8 | uint64(c)
			}
		}
		if e.Hi >= p.Hi && (e.Hi > p.Hi || e.Lo >= p.Lo) {
			return false
		}
		dst[i] = e
	}
	return true
}

func (f *backend) DecodeMatrix(shape field.Shape, rows [][]byte) (field.Matrix, error) {
	return f.kernel.Matrices.DecodeMatrix(shape, rows)
}

func (f *backend) MulEncoded(shape field.Shape, rows [][]byte, ys, xs []field.Vector) error {
	return f.kernel.Matrices.MulEncoded(shape, rows, ys, xs)
}

// Flat is the [Matrices] of a back end that keeps its entries row after row.
type Flat struct {
	Prime *Prime
	Dot   func(x, y []Element) Element
	New   func(shape field.Shape, entries []Element) field.Matrix // it keeps the entries
}

// NewMatrix implements [Matrices].
func (f Flat) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	entries := make([]Element, 0, shape.Entries())
	for row := range shape.Rows(fill) {
		for _, e := range row {
			entries = append(entries, From(e))
		}
	}
	return f.New(shape, entries)
}

// DecodeMatrix implements [Matrices].
func (f Flat) DecodeMatrix(shape field.Shape, rows [][]byte) (field.Matrix, error) {
	entries := make([]Element, shape.Entries())
	rest := entries
	for i, start := range shape.Starts {
		if !f.Prime.Decode(rest[:shape.Columns-start], rows[i]) {
			return nil, field.ErrEntry
		}
		rest = rest[shape.Columns-start:]
	}
	return f.New(shape, entries), nil
}

// MulEncoded implements [Matrices]. It does not pair columns: the correction for
// each row would cost what pairing saves on one vector.
func (f Flat) MulEncoded(shape field.Shape, rows [][]byte, ys, xs []field.Vector) error {
	row := make([]Element, shape.Columns)
	for i, start := range shape.Starts {
		if !f.Prime.Decode(row[start:], rows[i]) {
			return field.ErrEntry
		}
		for k, x := range xs {
			Elements(ys[k], len(rows))[i] = f.Dot(row[start:], Elements(x, len(row))[start:])
		}
	}
	return nil
}
