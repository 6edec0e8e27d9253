package u64

import "math/bits"

const (
	c = 59 // 2^64 mod p
	p = 1<<64 - c
)

func add(x, y uint64) uint64 { return sub(x, p-y) }

func sub(x, y uint64) uint64 {
	z, borrow := bits.Sub64(x, y, 0)
	return z - c&-borrow
}

func mul(x, y uint64) uint64 { return reduce(bits.Mul64(x, y)) }

// reduce returns hi 2^64 + lo mod p, for any two words.
func reduce(hi, lo uint64) uint64 {
	over, folded := bits.Mul64(hi, c)
	lo, carry := bits.Add64(lo, folded, 0)
	lo, carry = bits.Add64(lo, (over+carry)*c, 0)
	return sub(lo+c&-carry, p) // after a carry, lo is small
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

func dot(x, y []uint64) uint64 {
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
	return reduce(reduce(sum.top, sum.hi), sum.lo)
}
