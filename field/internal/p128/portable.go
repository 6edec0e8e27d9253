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

// Dot returns the sum of x[i] * y[i], reducing once.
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
