package p128

import (
	"encoding/binary"
	"math/bits"
)

// Portable returns the kernel in plain Go.
func (m *Prime) Portable() Kernel {
	paired := m.paired
	if m.IsDefault {
		paired = pairedAtDefault
	}
	return Kernel{
		Prime: m, Dot: m.dot, Add: m.add, Sub: m.sub, Mul: m.mul, Scale: m.scale, SetBlocks: m.setBlocks,
		Matrices: m.ByRows(m.dot, paired),
	}
}

func (m *Prime) add(z, x, y []Element) {
	c := m.C
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		lo, carry := bits.Add64(x[i].Lo, y[i].Lo, 0)
		hi, carry := bits.Add64(x[i].Hi, y[i].Hi, carry)
		z[i] = canonical(c, lo, hi, carry)
	}
}

func (m *Prime) sub(z, x, y []Element) {
	c := m.C
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = difference(c, x[i], y[i])
	}
}

func (m *Prime) setBlocks(z []Element, blocks [][16]byte) {
	blocks = blocks[:len(z)]
	if m.IsDefault { // a constant makes this loop a quarter faster
		for i := range z {
			z[i] = canonical(Element{Lo: foldBy}, binary.BigEndian.Uint64(blocks[i][8:]), binary.BigEndian.Uint64(blocks[i][:8]), 0)
		}
		return
	}
	for i := range z {
		z[i] = m.reduceAny(binary.BigEndian.Uint64(blocks[i][8:]), binary.BigEndian.Uint64(blocks[i][:8]), 0, 0, 0)
	}
}

func (m *Prime) mul(z, x, y []Element) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = m.Mul(x[i], y[i])
	}
}

func (m *Prime) scale(z, x []Element, c Element) {
	x = x[:len(z)]
	for i := range z {
		z[i] = m.Mul(x[i], c)
	}
}

// dot returns the sum of x[i] * y[i], reducing once. The sum is w + 2^64 c, with the
// cross products apart in c so that no carry runs through all five words. The top
// words grow by at most 2 per term, far from the 2^48 that [Prime.Reduce] allows.
func (m *Prime) dot(x, y []Element) Element {
	var w0, w1, w2, w3, w4, c1, c2, c3, carry uint64
	y = y[:len(x)]
	for i := range x {
		h0, l0 := bits.Mul64(x[i].Lo, y[i].Lo)
		h3, l3 := bits.Mul64(x[i].Hi, y[i].Hi)
		w0, carry = bits.Add64(w0, l0, 0)
		w1, carry = bits.Add64(w1, h0, carry)
		w2, carry = bits.Add64(w2, l3, carry)
		w3, carry = bits.Add64(w3, h3, carry)
		w4, _ = bits.Add64(w4, 0, carry)
		hi, lo := bits.Mul64(x[i].Lo, y[i].Hi)
		c1, carry = bits.Add64(c1, lo, 0)
		c2, carry = bits.Add64(c2, hi, carry)
		c3, _ = bits.Add64(c3, 0, carry)
		hi, lo = bits.Mul64(x[i].Hi, y[i].Lo)
		c1, carry = bits.Add64(c1, lo, 0)
		c2, carry = bits.Add64(c2, hi, carry)
		c3, _ = bits.Add64(c3, 0, carry)
	}
	w1, carry = bits.Add64(w1, c1, 0)
	w2, carry = bits.Add64(w2, c2, carry)
	w3, carry = bits.Add64(w3, c3, carry)
	return m.Reduce(w0, w1, w2, w3, w4+carry)
}

// paired is a [PairedDot]. It repeats the body of dot, which is too large to be
// inlined and would keep its sums in memory if it were called.
func (m *Prime) paired(a, x []Element) Element {
	var w0, w1, w2, w3, w4, c1, c2, c3, carry uint64
	x = x[:len(a)]
	for i := 1; i < len(a); i += 2 {
		s, t := m.lazyAdd(a[i-1], x[i]), m.lazyAdd(a[i], x[i-1])
		h0, l0 := bits.Mul64(s.Lo, t.Lo)
		h3, l3 := bits.Mul64(s.Hi, t.Hi)
		w0, carry = bits.Add64(w0, l0, 0)
		w1, carry = bits.Add64(w1, h0, carry)
		w2, carry = bits.Add64(w2, l3, carry)
		w3, carry = bits.Add64(w3, h3, carry)
		w4, _ = bits.Add64(w4, 0, carry)
		hi, lo := bits.Mul64(s.Lo, t.Hi)
		c1, carry = bits.Add64(c1, lo, 0)
		c2, carry = bits.Add64(c2, hi, carry)
		c3, _ = bits.Add64(c3, 0, carry)
		hi, lo = bits.Mul64(s.Hi, t.Lo)
		c1, carry = bits.Add64(c1, lo, 0)
		c2, carry = bits.Add64(c2, hi, carry)
		c3, _ = bits.Add64(c3, 0, carry)
	}
	w1, carry = bits.Add64(w1, c1, 0)
	w2, carry = bits.Add64(w2, c2, carry)
	w3, carry = bits.Add64(w3, c3, carry)
	return m.Reduce(w0, w1, w2, w3, w4+carry)
}

// lazyAdd returns a + b mod p, below 2^128 though perhaps not below p. If the sum
// carries it is at most 2p - 2, so adding C cannot carry again.
func (m *Prime) lazyAdd(a, b Element) Element {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	hi, carry := bits.Add64(a.Hi, b.Hi, carry)
	lo, more := bits.Add64(lo, -carry&m.C.Lo, 0)
	hi, _ = bits.Add64(hi, -carry&m.C.Hi, more)
	return Element{lo, hi}
}
