// Package p128 is what the back ends for primes of up to 128 bits share: the element and vector
// types, and portable arithmetic. A back end supplies a [Kernel].
//
// Kernels add up plain products of integers, so only the final reduction depends on the prime. The
// default prime, 2^128 - 159, has a short one of its own.
//
// No branch or index here depends on the value of an element.
package p128

import (
	"math/big"
	"math/bits"

	"example.com/dcled/field"
)

// An Element is Lo + 2^64 Hi, always less than p. The zero value is 0. Assembly
// relies on this layout.
type Element struct{ Lo, Hi uint64 }

// From converts e, which must be less than p.
func From(e field.Elem) Element { return Element{e[0], e[1]} }

// Elem is the inverse of [From].
func (a Element) Elem() field.Elem { return field.Elem{a.Lo, a.Hi} }

// A Prime is p with all that arithmetic modulo p needs. It never changes.
type Prime struct {
	P         Element
	C         Element // 2^128 - p
	IsDefault bool    // C is then foldBy

	size    int        // of an encoded element, in bytes
	inverse uint64     // -1/p mod 2^64
	weights [5]Element // 2^128 times what each word of a wide sum weighs, mod p
}

// foldBy is 2^128 mod the default prime. It is small, so reducing is multiplying the upper
// half by it and adding that to the lower.
const foldBy = 159

// Default is the default prime.
var Default = &Prime{P: From(field.Elem(field.P128())), C: Element{Lo: foldBy}, IsDefault: true, size: Size}

// NewPrime checks p. The error for one of over 128 bits wraps [field.ErrUnavailable].
func NewPrime(p *big.Int) (*Prime, error) {
	modulus, err := field.NewPrimeUpTo(p, 128)
	if err != nil || modulus == field.P128() {
		return Default, err
	}
	m := &Prime{P: From(field.Elem(modulus)), size: modulus.Size()}
	m.C = Element{-m.P.Lo, ^m.P.Hi} // p is odd, so the lower word needs no carry
	m.inverse = -new(big.Int).ModInverse(p, field.Elem{1: 1}.Big()).Uint64()
	for i := range m.weights {
		m.weights[i] = From(modulus.Reduce(new(big.Int).Lsh(big.NewInt(1), uint(128+64*i))))
	}
	return m, nil
}

// canonical reduces lo + 2^64 hi + 2^128 top, which must be less than 2p. c is [Prime.C].
func canonical(c Element, lo, hi, top uint64) Element {
	// The value is at least p exactly when adding c reaches 2^128, and then
	// subtracting p is adding c and dropping that bit.
	_, carry := bits.Add64(lo, c.Lo, 0)
	_, carry = bits.Add64(hi, c.Hi, carry)
	mask := -(top | carry)
	lo, carry = bits.Add64(lo, mask&c.Lo, 0)
	return Element{lo, hi + mask&c.Hi + carry}
}

// Add returns a + b.
func (m *Prime) Add(a, b Element) Element {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	hi, carry := bits.Add64(a.Hi, b.Hi, carry)
	return canonical(m.C, lo, hi, carry)
}

// Sub returns a - b.
func (m *Prime) Sub(a, b Element) Element { return difference(m.C, a, b) }

func difference(c, a, b Element) Element {
	lo, borrow := bits.Sub64(a.Lo, b.Lo, 0)
	hi, borrow := bits.Sub64(a.Hi, b.Hi, borrow)
	// A borrow has added 2^128 where p was wanted.
	lo, more := bits.Sub64(lo, -borrow&c.Lo, 0)
	return Element{lo, hi - (-borrow & c.Hi) - more}
}

// FillsBlock reports whether p has all 128 bits, so that any block is less than 2p.
func (m *Prime) FillsBlock() bool { return m.P.Hi>>63 == 1 }

// Mul returns a * b.
func (m *Prime) Mul(a, b Element) Element {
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
	if m.IsDefault { // which spares a call
		return reduceAtDefault(w0, w1, w2, w3, 0)
	}
	return m.reduceAny(w0, w1, w2, w3, 0)
}

// Reduce returns the five-word integer w mod p. It needs w4 < 2^48, which holds
// for any sum of fewer than 2^48 products.
func (m *Prime) Reduce(w0, w1, w2, w3, w4 uint64) Element {
	if !m.IsDefault {
		return m.reduceAny(w0, w1, w2, w3, w4)
	}
	return reduceAtDefault(w0, w1, w2, w3, w4)
}

// reduceAny is Montgomery's reduction. It multiplies each word by its weight, which gives a sum t that is
// 2^128 times too large. Adding multiples of p then clears the two lowest words of t, which divides it by
// 2^128. Since t < 5 * 2^64 p, what is left is below 2p.
func (m *Prime) reduceAny(w0, w1, w2, w3, w4 uint64) Element {
	t0, t1, t2, t3 := addProduct(0, 0, 0, 0, w0, m.weights[0])
	t0, t1, t2, t3 = addProduct(t0, t1, t2, t3, w1, m.weights[1])
	t0, t1, t2, t3 = addProduct(t0, t1, t2, t3, w2, m.weights[2])
	t0, t1, t2, t3 = addProduct(t0, t1, t2, t3, w3, m.weights[3])
	t0, t1, t2, t3 = addProduct(t0, t1, t2, t3, w4, m.weights[4])
	_, t0, t1, t2 = addProduct(t0, t1, t2, t3, t0*m.inverse, m.P)
	_, t0, t1, t2 = addProduct(t0, t1, t2, 0, t0*m.inverse, m.P)
	return canonical(m.C, t0, t1, t2)
}

// addProduct returns the four-word integer t plus word times e.
func addProduct(t0, t1, t2, t3, word uint64, e Element) (_, _, _, _ uint64) {
	h0, l0 := bits.Mul64(word, e.Lo)
	h1, l1 := bits.Mul64(word, e.Hi)
	l1, carry := bits.Add64(l1, h0, 0)
	h1 += carry
	t0, carry = bits.Add64(t0, l0, 0)
	t1, carry = bits.Add64(t1, l1, carry)
	t2, carry = bits.Add64(t2, h1, carry)
	return t0, t1, t2, t3 + carry
}
