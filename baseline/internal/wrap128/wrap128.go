// Package wrap128 is the integers mod 2^128, where Joye-Libert messages live.
// They are a ring and no field, but [field.Field] asks for no division, so all
// that evaluates programs on a back end runs here too.
package wrap128

import (
	"encoding/binary"
	"math/bits"

	"example.com/dcled/field"
)

// New returns the ring in portable code.
func New() field.Field { return &ring{dot, dotEncoded} }

// Fastest returns the ring with its matrices on AVX-512 IFMA, where the processor has that.
func Fastest() field.Field {
	if hasIFMA {
		return &ring{vectorDot, vectorDotEncoded}
	}
	return New()
}

type word struct{ lo, hi uint64 }

func from(e field.Elem) word    { return word{e[0], e[1]} }
func (a word) elem() field.Elem { return field.Elem{a.lo, a.hi} }

func (a word) add(b word) word {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	hi, _ := bits.Add64(a.hi, b.hi, carry)
	return word{lo, hi}
}

func (a word) sub(b word) word {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return word{lo, a.hi - b.hi - borrow}
}

func (a word) mul(b word) word {
	hi, lo := bits.Mul64(a.lo, b.lo)
	return word{lo, hi + a.lo*b.hi + a.hi*b.lo}
}

// dot costs three multiplications a term and never reduces.
func dot(x, y vector) (sum word) {
	y = y[:len(x)]
	var cross uint64 // apart, so that it does not wait for the carries
	for i, a := range x {
		b := y[i]
		hi, lo := bits.Mul64(a.lo, b.lo)
		sum = sum.add(word{lo, hi})
		cross += a.lo*b.hi + a.hi*b.lo
	}
	sum.hi += cross
	return sum
}

// A ring has the two ways to multiply a row of a matrix by a vector.
type ring struct {
	dot        func(row, x vector) word
	dotEncoded func(row []byte, x vector) word
}

func (ring) Name() string                   { return "wrap128" }
func (ring) Modulus() field.Modulus         { return field.Modulus{2: 1} }
func (ring) Add(a, b field.Elem) field.Elem { return from(a).add(from(b)).elem() }
func (ring) Sub(a, b field.Elem) field.Elem { return from(a).sub(from(b)).elem() }
func (ring) Mul(a, b field.Elem) field.Elem { return from(a).mul(from(b)).elem() }
func (ring) NewVector(n int) field.Vector   { return make(vector, n) }

func (r ring) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	entries := make(vector, 0, shape.Entries())
	m := matrix{dot: r.dot}
	for row := range shape.Rows(fill) {
		for _, e := range row {
			entries = append(entries, from(e))
		}
		m.rows = append(m.rows, entries[len(entries)-len(row):])
	}
	return m
}

type matrix struct {
	rows []vector // each without its leading zeros
	dot  func(row, x vector) word
}

func (m matrix) Mul(ys, xs []field.Vector) {
	for k := range xs {
		y, x := ys[k].(vector), xs[k].(vector)
		for i, row := range m.rows {
			y[i] = m.dot(row, x[len(x)-len(row):])
		}
	}
}

type vector []word

func (v vector) Len() int                      { return len(v) }
func (v vector) At(i int) field.Elem           { return v[i].elem() }
func (v vector) Set(i int, e field.Elem)       { v[i] = from(e) }
func (v vector) Slice(lo, hi int) field.Vector { return v[lo:hi] }
func (v vector) Add(x, y field.Vector)         { v.zip(x.(vector), y.(vector), word.add) }
func (v vector) Sub(x, y field.Vector)         { v.zip(x.(vector), y.(vector), word.sub) }
func (v vector) Mul(x, y field.Vector)         { v.zip(x.(vector), y.(vector), word.mul) }

func (v vector) AddDot(sum *field.Elem, y field.Vector) {
	*sum = from(*sum).add(dot(v, y.(vector))).elem()
}

func (v vector) zip(x, y vector, op func(a, b word) word) {
	for i := range v {
		v[i] = op(x[i], y[i])
	}
}

func (v vector) Scale(x field.Vector, c field.Elem) {
	for i, a := range x.(vector) {
		v[i] = a.mul(from(c))
	}
}

func (v vector) Gather(x field.Vector, index []int32) {
	source := x.(vector)
	for i, j := range index {
		v[i] = source[j]
	}
}

func (v vector) SetBlocks(at int, blocks [][16]byte) {
	for i := range blocks {
		v[at+i] = decode(blocks[i][:])
	}
}

// decode reads one encoded value. Every 16 bytes are one.
func decode(b []byte) word {
	return word{binary.BigEndian.Uint64(b[8:16]), binary.BigEndian.Uint64(b[:8])}
}

// DecodeMatrix implements [field.Decoder].
func (r ring) DecodeMatrix(shape field.Shape, rows [][]byte) (field.Matrix, error) {
	entries, m := make(vector, shape.Entries()), make([]vector, len(rows))
	for i, start := range shape.Starts {
		m[i], entries = entries[:shape.Columns-start], entries[shape.Columns-start:]
		for j := range m[i] {
			m[i][j] = decode(rows[i][16*j:])
		}
	}
	return matrix{m, r.dot}, nil
}

// MulEncoded implements [field.Decoder].
func (r ring) MulEncoded(shape field.Shape, rows [][]byte, ys, xs []field.Vector) error {
	for i, start := range shape.Starts {
		for k := range xs {
			ys[k].(vector)[i] = r.dotEncoded(rows[i], xs[k].(vector)[start:])
		}
	}
	return nil
}

func dotEncoded(row []byte, x vector) (sum word) {
	for _, b := range x {
		sum, row = sum.add(decode(row).mul(b)), row[16:]
	}
	return sum
}
