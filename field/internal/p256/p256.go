// Package p256 is portable arithmetic modulo any prime of up to 256 bits, on plain [field.Elem] values.
// No branch or index depends on the value of an element.
package p256

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"unsafe"

	"example.com/dcled/field"
)

// A wide is a sum of fewer than 2^64 products, least significant word first.
type wide [9]uint64

// A Prime is p with all that arithmetic modulo p needs. It never changes.
type Prime struct {
	p       field.Elem
	words   int                     // that p takes
	inverse uint64                  // -1/p mod 2^64
	weights [len(wide{})]field.Elem // 2^128 times what each word of a wide weighs, mod p
}

// New takes an odd modulus.
func New(modulus field.Modulus) *Prime {
	m := &Prime{p: field.Elem(modulus), words: (modulus.Bits() + 63) / 64}
	m.inverse = -new(big.Int).ModInverse(modulus.Big(), field.Elem{1: 1}.Big()).Uint64()
	for i := range m.weights {
		m.weights[i] = modulus.Reduce(new(big.Int).Lsh(big.NewInt(1), uint(128+64*i)))
	}
	return m
}

// Add returns a + b.
func (m *Prime) Add(a, b field.Elem) field.Elem {
	w0, carry := bits.Add64(a[0], b[0], 0)
	w1, carry := bits.Add64(a[1], b[1], carry)
	w2, carry := bits.Add64(a[2], b[2], carry)
	w3, carry := bits.Add64(a[3], b[3], carry)
	return m.minus(w0, w1, w2, w3, carry, &m.p)
}

// Sub returns a - b.
func (m *Prime) Sub(a, b field.Elem) field.Elem { return m.minus(a[0], a[1], a[2], a[3], 0, &b) }

// minus returns the five-word integer w minus b, plus p if that is negative. The difference must be from -p to p-1.
func (m *Prime) minus(w0, w1, w2, w3, w4 uint64, b *field.Elem) field.Elem {
	w0, borrow := bits.Sub64(w0, b[0], 0)
	w1, borrow = bits.Sub64(w1, b[1], borrow)
	w2, borrow = bits.Sub64(w2, b[2], borrow)
	w3, borrow = bits.Sub64(w3, b[3], borrow)
	negative := w4 - borrow // all ones, or 0
	w0, carry := bits.Add64(w0, m.p[0]&negative, 0)
	w1, carry = bits.Add64(w1, m.p[1]&negative, carry)
	w2, carry = bits.Add64(w2, m.p[2]&negative, carry)
	w3, _ = bits.Add64(w3, m.p[3]&negative, carry)
	return field.Elem{w0, w1, w2, w3}
}

// Mul returns a * b.
func (m *Prime) Mul(a, b field.Elem) field.Elem {
	var w wide
	for i := range m.words {
		addProduct((*[6]uint64)(w[i:]), a[i], &b)
	}
	return m.reduce(w[:2*m.words])
}

// FromBlock reads b big-endian and reduces it.
func (m *Prime) FromBlock(b *[16]byte) field.Elem {
	e := field.Elem{binary.BigEndian.Uint64(b[8:]), binary.BigEndian.Uint64(b[:8])}
	if m.words > 2 {
		return e
	}
	return m.reduce(e[:2])
}

// reduce is Montgomery's reduction of the lowest words of a wide. It multiplies each by its weight, which
// gives a sum t that is 2^128 times too large. Adding multiples of p then clears the two lowest words of t,
// which divides it by 2^128. Since t < 9 * 2^64 p, what is left is below 2p.
func (m *Prime) reduce(words []uint64) field.Elem {
	var t [7]uint64
	for i, word := range words {
		addProduct((*[6]uint64)(t[:]), word, &m.weights[i])
	}
	addProduct((*[6]uint64)(t[:]), t[0]*m.inverse, &m.p)
	addProduct((*[6]uint64)(t[1:]), t[1]*m.inverse, &m.p)
	return m.minus(t[2], t[3], t[4], t[5], t[6], &m.p)
}

// addProduct adds word times e to t.
func addProduct(t *[6]uint64, word uint64, e *field.Elem) {
	h0, l0 := bits.Mul64(word, e[0])
	h1, l1 := bits.Mul64(word, e[1])
	h2, l2 := bits.Mul64(word, e[2])
	h3, l3 := bits.Mul64(word, e[3])
	l1, carry := bits.Add64(l1, h0, 0)
	l2, carry = bits.Add64(l2, h1, carry)
	l3, carry = bits.Add64(l3, h2, carry)
	h3 += carry
	t[0], carry = bits.Add64(t[0], l0, 0)
	t[1], carry = bits.Add64(t[1], l1, carry)
	t[2], carry = bits.Add64(t[2], l2, carry)
	t[3], carry = bits.Add64(t[3], l3, carry)
	t[4], carry = bits.Add64(t[4], h3, carry)
	t[5] += carry
}

// Dot returns the sum of x[i] * y[i], reducing once. A whole sum would not fit the registers, so it makes a
// pass for each pair of words, over pieces that stay in the cache.
func (m *Prime) Dot(x, y []field.Elem) field.Elem {
	const piece = 256
	var columns [7]column // columns[k] has the products that weigh 2^(64 k)
	for at := 0; at < len(x); at += piece {
		end := min(at+piece, len(x))
		for i := range m.words {
			for j := range m.words {
				columns[i+j] = columns[i+j].plusDot(x[at:end], y[at:end], i, j)
			}
		}
	}
	var w wide
	for k, c := range columns {
		var carry uint64
		w[k], carry = bits.Add64(w[k], c.lo, 0)
		w[k+1], carry = bits.Add64(w[k+1], c.hi, carry)
		w[k+2] = c.top + carry
	}
	return m.reduce(w[:2*m.words+1])
}

// A column is a sum of products of two words.
type column struct{ lo, hi, top uint64 }

func (c column) plusProduct(x, y uint64) column {
	hi, lo := bits.Mul64(x, y)
	var carry uint64
	c.lo, carry = bits.Add64(c.lo, lo, 0)
	c.hi, carry = bits.Add64(c.hi, hi, carry)
	c.top, _ = bits.Add64(c.top, 0, carry)
	return c
}

// plusDot adds the products of word i of each x with word j of each y.
func (c column) plusDot(x, y []field.Elem, i, j int) column {
	// Seen from its first word, a group has the others at fixed distances. Indices would cost a third more.
	const group, words = 4, len(field.Elem{})
	type view = [(group-1)*words + 1]uint64
	y = y[:len(x)]
	first, second := unsafe.Pointer(&x[0][i]), unsafe.Pointer(&y[0][j])
	grouped := len(x) / group * group
	for at := 0; at < grouped*8*words; at += group * 8 * words {
		a, b := (*view)(unsafe.Add(first, at)), (*view)(unsafe.Add(second, at))
		c = c.plusProduct(a[0], b[0])
		c = c.plusProduct(a[words], b[words])
		c = c.plusProduct(a[2*words], b[2*words])
		c = c.plusProduct(a[3*words], b[3*words])
	}
	for k := grouped; k < len(x); k++ {
		c = c.plusProduct(x[k][i], y[k][j])
	}
	return c
}
