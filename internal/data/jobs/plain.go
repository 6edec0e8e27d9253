package jobs

import (
	"math/big"
	"math/bits"

	"example.com/dcled/field"
)

// plain computes a sum from the plaintext, to check the delegated one. It works in the integers and
// straight from the table, so it also catches a wrong program or a result that wrapped around.
func (j *job) plain(s sum) *big.Int {
	var small accumulator
	total := new(big.Int)
	x := new(big.Int)
	product := new(big.Int)
	next := new(big.Int)
	for row := s.From; row < s.To; row++ {
		if j.addSmall(&small, s.Factors, row) {
			continue
		}
		j.value(product, s.Factors[0].Column, row+s.Factors[0].Ahead)
		for _, f := range s.Factors[1:] {
			product, next = next.Mul(product, j.value(x, f.Column, row+f.Ahead)), product
		}
		total.Add(total, product)
	}
	return total.Add(total, small.total())
}

// addSmall adds the product of a row's factors to a, unless that needs big numbers.
func (j *job) addSmall(a *accumulator, factors []factor, row int) bool {
	hi := uint64(0)
	lo := uint64(1)
	negative := 0
	for _, f := range factors {
		x, ok := j.smallValue(f.Column, row+f.Ahead)
		if !ok || hi != 0 {
			return false
		}
		hi, lo = bits.Mul64(lo, uint64(max(x, -x)))
		negative ^= int(uint64(x) >> 63)
	}
	sum := &a[negative]
	var carry uint64
	sum[0], carry = bits.Add64(sum[0], lo, 0)
	sum[1], carry = bits.Add64(sum[1], hi, carry)
	sum[2] += carry
	return true
}

// An accumulator adds up the positive products at index 0, and the magnitudes of the negative ones
// at index 1.
type accumulator [2]field.Elem

func (a *accumulator) total() *big.Int {
	positive := a[0].Big()
	return positive.Sub(positive, a[1].Big())
}
