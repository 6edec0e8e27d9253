package p128

import "math/bits"

// reduceAtDefault is [Prime.Reduce] at the default prime.
func reduceAtDefault(w0, w1, w2, w3, w4 uint64) Element {
	h2, l2 := bits.Mul64(w2, foldBy)
	h3, l3 := bits.Mul64(w3, foldBy)
	var carry uint64
	w0, carry = bits.Add64(w0, l2, 0)
	w1, carry = bits.Add64(w1, l3, carry)
	top, _ := bits.Add64(w4*foldBy, h3, carry)
	w1, carry = bits.Add64(w1, h2, 0)
	top, _ = bits.Add64(top, 0, carry)
	// top <= 159 w4 + 160 < 2^56, so 159 top fits a word and the sum is below 2p.
	w0, carry = bits.Add64(w0, top*foldBy, 0)
	w1, top = bits.Add64(w1, 0, carry)
	// This is canonical for a constant C.
	_, carry = bits.Add64(w0, foldBy, 0)
	_, carry = bits.Add64(w1, 0, carry)
	w0, carry = bits.Add64(w0, -(top|carry)&foldBy, 0)
	return Element{w0, w1 + carry}
}

// pairedAtDefault is [Prime.paired] with the default prime as a constant, which makes it 7% faster.
func pairedAtDefault(a, x []Element) Element {
	var w0, w1, w2, w3, w4, c1, c2, c3, carry uint64
	x = x[:len(a)]
	for i := 1; i < len(a); i += 2 {
		s, t := lazyAddAtDefault(a[i-1], x[i]), lazyAddAtDefault(a[i], x[i-1])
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
	return reduceAtDefault(w0, w1, w2, w3, w4+carry)
}

func lazyAddAtDefault(a, b Element) Element {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	hi, carry := bits.Add64(a.Hi, b.Hi, carry)
	lo, carry = bits.Add64(lo, -carry&foldBy, 0)
	hi, _ = bits.Add64(hi, 0, carry)
	return Element{lo, hi}
}
