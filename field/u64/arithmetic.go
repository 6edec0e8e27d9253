package u64

import (
	"math/bits"

	"example.com/dcled/field"
)

// The default prime is 2^64 - foldBy. That is so small that a high word can be folded into the low one.
const (
	foldBy       = 59
	defaultPrime = 1<<64 - foldBy
)

// A prime is p with what Montgomery's reduction needs, which serves all but the default.
type prime struct {
	p       uint64
	size    int       // of an encoded element, in bytes
	weights [2]weight // of a low and a high word
}

// A weight is 2^64 times what a word weighs, mod p, and the same times 1/p mod 2^64.
type weight struct{ value, overP uint64 }

func newPrime(m field.Modulus) *prime {
	p := m[0]
	inverse := p // it is right in the lowest 3 bits, and each of Newton's steps doubles those
	for range 5 {
		inverse *= 2 - p*inverse
	}
	low := bits.Rem64(1, 0, p)
	high := bits.Rem64(low, 0, p)
	return &prime{p, m.Size(), [2]weight{{low, low * inverse}, {high, high * inverse}}}
}

func (m *prime) add(x, y uint64) uint64 { return m.sub(x, m.p-y) }

func (m *prime) sub(x, y uint64) uint64 {
	z, borrow := bits.Sub64(x, y, 0)
	return z + m.p&-borrow
}

func (m *prime) mul(x, y uint64) uint64 { return m.reduce(bits.Mul64(x, y)) }

// reduce returns hi 2^64 + lo mod p, for any two words.
func (m *prime) reduce(hi, lo uint64) uint64 {
	if m.p != defaultPrime {
		return m.add(m.weigh(lo, m.weights[0]), m.weigh(hi, m.weights[1]))
	}
	return reduceAtDefault(hi, lo)
}

// reduceAtDefault is short enough to be inlined.
func reduceAtDefault(hi, lo uint64) uint64 {
	over, folded := bits.Mul64(hi, foldBy)
	lo, carry := bits.Add64(lo, folded, 0)
	lo, carry = bits.Add64(lo, (over+carry)*foldBy, 0)
	lo, carry = bits.Sub64(lo+foldBy&-carry, defaultPrime, 0) // after a carry, lo is small
	return lo - foldBy&-carry
}

// weigh returns word w / 2^64 mod p. It subtracts the multiple of p that has the same low word as the
// product, so only the high words are left, and both are below p.
func (m *prime) weigh(word uint64, w weight) uint64 {
	product, _ := bits.Mul64(word, w.value)
	multiple, _ := bits.Mul64(word*w.overP, m.p)
	return m.sub(product, multiple)
}

// A wide is a sum of products, least significant word first.
type wide struct{ lo, hi, top uint64 }

func (w wide) plusProduct(x, y uint64) wide {
	hi, lo := bits.Mul64(x, y)
	var carry uint64
	w.lo, carry = bits.Add64(w.lo, lo, 0)
	w.hi, carry = bits.Add64(w.hi, hi, carry)
	w.top, _ = bits.Add64(w.top, 0, carry)
	return w
}

func (m *prime) dot(x, y []uint64) uint64 {
	var sum wide
	y = y[:len(x)]
	i := 0
	for ; i < len(x)-3; i += 4 {
		sum = sum.plusProduct(x[i], y[i])
		sum = sum.plusProduct(x[i+1], y[i+1])
		sum = sum.plusProduct(x[i+2], y[i+2])
		sum = sum.plusProduct(x[i+3], y[i+3])
	}
	for ; i < len(x); i++ {
		sum = sum.plusProduct(x[i], y[i])
	}
	return m.reduce(m.reduce(sum.top, sum.hi), sum.lo)
}
