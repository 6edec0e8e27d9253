package p128

import "math/bits"

// Mul sets z[i] to x[i] * y[i].
func Mul(z, x, y []Element) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = x[i].Mul(y[i])
	}
}

// Scale sets z[i] to x[i] * c.
func Scale(z, x []Element, c Element) {
	x = x[:len(z)]
	for i := range z {
		z[i] = x[i].Mul(c)
	}
}

// Dot returns the sum of x[i] * y[i], reducing once. The sum is w + 2^64 m, with the
// cross products apart in m so that no carry runs through all five words. The top
// words grow by at most 2 per term, far from the 2^48 that [Reduce] allows.
func Dot(x, y []Element) Element {
	var w0, w1, w2, w3, w4, m1, m2, m3, carry uint64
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
		m1, carry = bits.Add64(m1, lo, 0)
		m2, carry = bits.Add64(m2, hi, carry)
		m3, _ = bits.Add64(m3, 0, carry)
		hi, lo = bits.Mul64(x[i].Hi, y[i].Lo)
		m1, carry = bits.Add64(m1, lo, 0)
		m2, carry = bits.Add64(m2, hi, carry)
		m3, _ = bits.Add64(m3, 0, carry)
	}
	w1, carry = bits.Add64(w1, m1, 0)
	w2, carry = bits.Add64(w2, m2, carry)
	w3, carry = bits.Add64(w3, m3, carry)
	return Reduce(w0, w1, w2, w3, w4+carry)
}

// Paired is a [PairedDot]. It repeats the body of [Dot], which is too large to be
// inlined and would keep its sums in memory if it were called.
func Paired(a, x []Element) Element {
	var w0, w1, w2, w3, w4, m1, m2, m3, carry uint64
	x = x[:len(a)]
	for i := 1; i < len(a); i += 2 {
		s, t := lazyAdd(a[i-1], x[i]), lazyAdd(a[i], x[i-1])
		h0, l0 := bits.Mul64(s.Lo, t.Lo)
		h3, l3 := bits.Mul64(s.Hi, t.Hi)
		w0, carry = bits.Add64(w0, l0, 0)
		w1, carry = bits.Add64(w1, h0, carry)
		w2, carry = bits.Add64(w2, l3, carry)
		w3, carry = bits.Add64(w3, h3, carry)
		w4, _ = bits.Add64(w4, 0, carry)
		hi, lo := bits.Mul64(s.Lo, t.Hi)
		m1, carry = bits.Add64(m1, lo, 0)
		m2, carry = bits.Add64(m2, hi, carry)
		m3, _ = bits.Add64(m3, 0, carry)
		hi, lo = bits.Mul64(s.Hi, t.Lo)
		m1, carry = bits.Add64(m1, lo, 0)
		m2, carry = bits.Add64(m2, hi, carry)
		m3, _ = bits.Add64(m3, 0, carry)
	}
	w1, carry = bits.Add64(w1, m1, 0)
	w2, carry = bits.Add64(w2, m2, carry)
	w3, carry = bits.Add64(w3, m3, carry)
	return Reduce(w0, w1, w2, w3, w4+carry)
}

// lazyAdd returns a + b mod p, below 2^128 though perhaps not below p. If the sum
// carries it is at most 2p - 2, so adding C cannot carry again.
func lazyAdd(a, b Element) Element {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	hi, carry := bits.Add64(a.Hi, b.Hi, carry)
	lo, carry = bits.Add64(lo, -carry&C, 0)
	hi, _ = bits.Add64(hi, 0, carry)
	return Element{lo, hi}
}
