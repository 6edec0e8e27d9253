package field

import "fmt"

// A Decoder is a [Field] that works directly on encoded matrices. That speeds up a program that
// comes with its request and is evaluated once. The interface is optional: [DecodeMatrix] and
// [MulEncoded] use it when they can, and work on any other Field too.
type Decoder interface {
	DecodeMatrix(shape Shape, rows [][]byte) (Matrix, error)
	MulEncoded(shape Shape, rows [][]byte, ys, xs []Vector) error
}

// ErrEntry is the error for an encoded matrix with an entry that is not less than
// the modulus. It wraps [ErrEncoding].
var ErrEntry = fmt.Errorf("%w: an entry is not less than the modulus", ErrEncoding)

// DecodeMatrix lays out the matrix whose row i, from column shape.Starts[i] on, is
// encoded in rows[i]. The rows must have the right lengths. Their entries need not
// have been checked: one that is out of range gives [ErrEntry].
func DecodeMatrix(f Field, shape Shape, rows [][]byte) (Matrix, error) {
	if d, ok := f.(Decoder); ok {
		return d.DecodeMatrix(shape, rows)
	}
	m, valid := f.Modulus(), true
	matrix := f.NewMatrix(shape, func(i int, dst []Elem) { valid = m.decodeRow(dst, rows[i]) && valid })
	if !valid {
		return nil, ErrEntry
	}
	return matrix, nil
}

// MulEncoded is [DecodeMatrix] and then [Matrix.Mul], but never holds the whole
// matrix. With no vectors it only checks the entries.
func MulEncoded(f Field, shape Shape, rows [][]byte, ys, xs []Vector) error {
	if d, ok := f.(Decoder); ok {
		return d.MulEncoded(shape, rows, ys, xs)
	}
	m, entries, whole := f.Modulus(), make([]Elem, shape.Columns), f.NewVector(shape.Columns)
	for i, start := range shape.Starts {
		if !m.decodeRow(entries[start:], rows[i]) {
			return ErrEntry
		}
		row := whole.Slice(start, shape.Columns)
		for j, e := range entries[start:] {
			row.Set(j, e)
		}
		for k, x := range xs {
			var sum Elem
			row.AddDot(&sum, x.Slice(start, shape.Columns))
			ys[k].Set(i, sum)
		}
	}
	return nil
}

// decodeRow fills dst and reports whether every entry was in range. If one was
// not, dst still holds only values that are.
func (m Modulus) decodeRow(dst []Elem, data []byte) bool {
	size := m.Size()
	for j := range dst {
		if dst[j] = fromBytes(data[j*size:][:size]); !m.Contains(dst[j]) {
			clear(dst)
			return false
		}
	}
	return true
}
