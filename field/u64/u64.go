// Package u64 is the back end for primes of up to 64 bits, which fit one machine word. It adds up the
// products of a row before it reduces. Matrices run on AVX-512 IFMA or AVX2 where the processor and the build
// have them, and otherwise in portable Go. No branch or index depends on the value of an element.
//
// It halves the storage, but a forged answer to a quadratic program passes verification with
// probability 2^-63 or, at a smaller prime, more.
package u64

import (
	"encoding/binary"
	"math/big"

	"example.com/dcled/field"
)

// New returns the back end at 2^64 - 59, the largest prime that it takes.
func New() field.Field { return &backend{newPrime(field.Modulus{defaultPrime}), fastestMatrix()} }

// NewMod returns the back end at any prime of 16 to 64 bits.
func NewMod(p *big.Int) (field.Field, error) {
	m, err := field.NewPrimeUpTo(p, 64)
	if err != nil {
		return nil, err
	}
	return &backend{newPrime(m), fastestMatrix()}, nil
}

type newMatrix func(p *prime, shape field.Shape, fill func(row int, dst []field.Elem)) field.Matrix

type backend struct {
	*prime
	newMatrix newMatrix
}

func (*backend) Name() string                     { return "u64" }
func (f *backend) Modulus() field.Modulus         { return field.Modulus{f.p} }
func (f *backend) Add(a, b field.Elem) field.Elem { return field.Elem{f.add(a[0], b[0])} }
func (f *backend) Sub(a, b field.Elem) field.Elem { return field.Elem{f.sub(a[0], b[0])} }
func (f *backend) Mul(a, b field.Elem) field.Elem { return field.Elem{f.mul(a[0], b[0])} }
func (f *backend) NewVector(n int) field.Vector   { return &vector{f.prime, make([]uint64, n)} }

func (f *backend) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	return f.newMatrix(f.prime, shape, fill)
}

// DecodeMatrix implements [field.Decoder].
func (f *backend) DecodeMatrix(shape field.Shape, rows [][]byte) (field.Matrix, error) {
	var err error
	words := make([]uint64, shape.Columns)
	m := f.newMatrix(f.prime, shape, func(i int, dst []field.Elem) {
		if !f.decode(words[:len(dst)], rows[i]) {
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
func (f *backend) MulEncoded(shape field.Shape, rows [][]byte, ys, xs []field.Vector) error {
	words := make([]uint64, shape.Columns)
	for i, start := range shape.Starts {
		if !f.decode(words[start:], rows[i]) {
			return field.ErrEntry
		}
		f.mulRow(ys, xs, shape, i, words[start:])
	}
	return nil
}

// decode reports whether all entries, which are public, are in range.
func (m *prime) decode(dst []uint64, data []byte) bool {
	size, p := m.size, m.p
	for j := range dst {
		var word uint64
		if rest := data[size*j:]; len(rest) >= 8 { // one load, whose excess is shifted out
			word = binary.BigEndian.Uint64(rest) >> (8 * uint(8-size) % 64)
		} else {
			for _, c := range rest[:size] {
				word = word<<8 | uint64(c)
			}
		}
		if word >= p {
			return false
		}
		dst[j] = word
	}
	return true
}

type vector struct {
	*prime
	words []uint64
}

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
func (v *vector) Slice(lo, hi int) field.Vector { return &vector{v.prime, v.words[lo:hi]} }

func (v *vector) SetBlocks(at int, blocks [][16]byte) {
	z := v.words[at:][:len(blocks)]
	if v.p == defaultPrime {
		for i := range z {
			z[i] = reduceAtDefault(binary.BigEndian.Uint64(blocks[i][:8]), binary.BigEndian.Uint64(blocks[i][8:]))
		}
		return
	}
	for i := range z {
		z[i] = v.reduce(binary.BigEndian.Uint64(blocks[i][:8]), binary.BigEndian.Uint64(blocks[i][8:]))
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
		z[i] = v.add(a, b[i])
	}
}

func (v *vector) Sub(x, y field.Vector) {
	z := v.words
	b := wordsOf(y, len(z))
	for i, a := range wordsOf(x, len(z)) {
		z[i] = v.sub(a, b[i])
	}
}

func (v *vector) Mul(x, y field.Vector) {
	z := v.words
	b := wordsOf(y, len(z))
	for i, a := range wordsOf(x, len(z)) {
		z[i] = v.mul(a, b[i])
	}
}

func (v *vector) Scale(x field.Vector, factor field.Elem) {
	z := v.words
	for i, a := range wordsOf(x, len(z)) {
		z[i] = v.mul(a, factor[0])
	}
}

func (v *vector) AddDot(sum *field.Elem, y field.Vector) {
	sum[0] = v.add(sum[0], v.dot(v.words, wordsOf(y, len(v.words))))
}
