// Package p128 is what the back ends at p = 2^128 - 159 share: the element and
// vector types, and portable arithmetic. A back end supplies a [Kernel].
//
// No branch or index here depends on the value of an element.
package p128

import (
	"encoding/binary"
	"math/bits"

	"example.com/dcled/field"
)

// C is 2^128 mod p. It is small, so reducing is multiplying the upper half by C
// and adding it to the lower.
const C = 159

// An Element is Lo + 2^64 Hi, always less than p. The zero value is 0. Assembly
// relies on this layout.
type Element struct{ Lo, Hi uint64 }

// From converts e, which must be less than p.
func From(e field.Elem) Element { return Element{e[0], e[1]} }

// Elem is the inverse of [From].
func (a Element) Elem() field.Elem { return field.Elem{a.Lo, a.Hi} }

// FromBlock reads b big-endian and reduces it.
func FromBlock(b *[16]byte) Element {
	return canonical(binary.BigEndian.Uint64(b[8:]), binary.BigEndian.Uint64(b[:8]), 0)
}

// canonical reduces lo + 2^64 hi + 2^128 top, which must be less than 2p.
func canonical(lo, hi, top uint64) Element {
	// The value is at least p exactly when adding C reaches 2^128, and then
	// subtracting p is adding C and dropping that bit.
	_, carry := bits.Add64(lo, C, 0)
	_, carry = bits.Add64(hi, 0, carry)
	lo, carry = bits.Add64(lo, -(top|carry)&C, 0)
	return Element{lo, hi + carry}
}

// Add returns a + b.
func (a Element) Add(b Element) Element {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	hi, carry := bits.Add64(a.Hi, b.Hi, carry)
	return canonical(lo, hi, carry)
}

// Sub returns a - b.
func (a Element) Sub(b Element) Element {
	lo, borrow := bits.Sub64(a.Lo, b.Lo, 0)
	hi, borrow := bits.Sub64(a.Hi, b.Hi, borrow)
	// A borrow has added 2^128 where p was wanted.
	lo, borrow = bits.Sub64(lo, -borrow&C, 0)
	return Element{lo, hi - borrow}
}

// Mul returns a * b.
func (a Element) Mul(b Element) Element {
	w1, w0 := bits.Mul64(a.Lo, b.Lo)
	w3, w2 := bits.Mul64(a.Hi, b.Hi)
	var carry uint64
	hi, lo := bits.Mul64(a.Lo, b.Hi)
	w1, carry = bits.Add64(w1, lo, 0)
	w2, carry = bits.Add64(w2, hi, carry)
	w3, _ = bits.Add64(w3, 0, carry)
	hi, lo = bits.Mul64(a.Hi, b.Lo)
	w1, carry = bits.Add64(w1, lo, 0)
	w2, carry = bits.Add64(w2, hi, carry)
	w3, _ = bits.Add64(w3, 0, carry)
	return Reduce(w0, w1, w2, w3, 0)
}

// Reduce returns the five-word integer w mod p. It needs w4 < 2^48, which holds
// for any sum of fewer than 2^48 products.
func Reduce(w0, w1, w2, w3, w4 uint64) Element {
	h2, l2 := bits.Mul64(w2, C)
	h3, l3 := bits.Mul64(w3, C)
	var carry uint64
	w0, carry = bits.Add64(w0, l2, 0)
	w1, carry = bits.Add64(w1, l3, carry)
	top, _ := bits.Add64(w4*C, h3, carry)
	w1, carry = bits.Add64(w1, h2, 0)
	top, _ = bits.Add64(top, 0, carry)
	// top <= C*w4 + C + 1 < 2^56, so top*C fits a word and the sum is below 2p.
	w0, carry = bits.Add64(w0, top*C, 0)
	w1, carry = bits.Add64(w1, 0, carry)
	return canonical(w0, w1, carry)
}
