// Package u64 is the back end at p = 2^64 - 59, the largest prime in one machine word. It adds up the
// products of a row before it reduces. Matrices run on AVX-512 IFMA or AVX2 where the processor and the build
// have them, and otherwise in portable Go. No branch or index depends on the value of an element.
//
// It halves the storage, but a forged answer to a quadratic program passes verification with
// probability 2^-63.
package u64

import (
	"encoding/binary"

	"example.com/dcled/field"
)

// New returns the back end.
func New() field.Field { return backend{fastestMatrix()} }

type newMatrix func(shape field.Shape, fill func(row int, dst []field.Elem)) field.Matrix

type backend struct{ newMatrix newMatrix }

func (backend) Name() string                   { return "u64" }
func (backend) Modulus() field.Modulus         { return field.Modulus{p} }
func (backend) Add(a, b field.Elem) field.Elem { return field.Elem{add(a[0], b[0])} }
func (backend) Sub(a, b field.Elem) field.Elem { return field.Elem{sub(a[0], b[0])} }
func (backend) Mul(a, b field.Elem) field.Elem { return field.Elem{mul(a[0], b[0])} }
func (backend) NewVector(n int) field.Vector   { return &vector{make([]uint64, n)} }

func (f backend) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	return f.newMatrix(shape, fill)
}

// DecodeMatrix implements [field.Decoder].
func (f backend) DecodeMatrix(shape field.Shape, rows [][]byte) (field.Matrix, error) {
	var err error
	words := make([]uint64, shape.Columns)
	m := f.newMatrix(shape, func(i int, dst []field.Elem) {
		if !decode(words[:len(dst)], rows[i]) {
			err = field.ErrEntry
		}
		for j := range dst {
			dst[j][0] = words[j]
		}
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

// MulEncoded implements [field.Decoder].
func (backend) MulEncoded(shape field.Shape, rows [][]byte, ys, xs []field.Vector) error {
	words := make([]uint64, shape.Columns)
	for i, start := range shape.Starts {
		if !decode(words[start:], rows[i]) {
			return field.ErrEntry
		}
		mulRow(ys, xs, shape, i, words[start:])
	}
	return nil
}

// decode reports whether all entries, which are public, are in range.
func decode(dst []uint64, data []byte) bool {
	for j := range dst {
		if dst[j] = binary.BigEndian.Uint64(data[8*j:]); dst[j] >= p {
			return false
		}
	}
	return true
}

type vector struct{ words []uint64 }

// wordsOf returns the memory of v, and panics unless v has length n.
func wordsOf(v field.Vector, n int) []uint64 {
	words := v.(*vector).words
	if len(words) != n {
		panic("field: vector of the wrong length")
	}
	return words
}

func (v *vector) Len() int                      { return len(v.words) }
func (v *vector) At(i int) field.Elem           { return field.Elem{v.words[i]} }
func (v *vector) Set(i int, e field.Elem)       { v.words[i] = e[0] }
func (v *vector) Slice(lo, hi int) field.Vector { return &vector{v.words[lo:hi]} }

func (v *vector) SetBlocks(at int, blocks [][16]byte) {
	z := v.words[at:][:len(blocks)]
	for i := range z {
		z[i] = reduce(binary.BigEndian.Uint64(blocks[i][:8]), binary.BigEndian.Uint64(blocks[i][8:]))
	}
}

func (v *vector) Gather(x field.Vector, index []int32) {
	from := x.(*vector).words
	z := v.words[:len(index)]
	for i, j := range index {
		z[i] = from[j]
	}
}

func (v *vector) Add(x, y field.Vector) {
	z := v.words
	b := wordsOf(y, len(z))
	for i, a := range wordsOf(x, len(z)) {
		z[i] = add(a, b[i])
	}
}

func (v *vector) Sub(x, y field.Vector) {
	z := v.words
	b := wordsOf(y, len(z))
	for i, a := range wordsOf(x, len(z)) {
		z[i] = sub(a, b[i])
	}
}

func (v *vector) Mul(x, y field.Vector) {
	z := v.words
	b := wordsOf(y, len(z))
	for i, a := range wordsOf(x, len(z)) {
		z[i] = mul(a, b[i])
	}
}

func (v *vector) Scale(x field.Vector, factor field.Elem) {
	z := v.words
	for i, a := range wordsOf(x, len(z)) {
		z[i] = mul(a, factor[0])
	}
}

func (v *vector) AddDot(sum *field.Elem, y field.Vector) {
	sum[0] = add(sum[0], dot(v.words, wordsOf(y, len(v.words))))
}
