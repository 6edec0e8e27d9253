// Package ifma is the fastest back end: primes of up to 128 bits, on AVX-512 IFMA. No branch
// or index depends on the value of an element.
//
// A schoolbook product of two elements takes 17 multiply-add instructions. The
// matrix kernel takes 6 per term, by two known methods:
//
//   - Winograd's pairing turns two products of a row a with a vector x into one,
//     a0 x0 + a1 x1 = (a0 + x1)(a1 + x0) - a0 a1 - x0 x1; see field/internal/tiles.
//   - With three limbs of 43 bits, sums of limbs still fit the 52-bit multiplier, so
//     Karatsuba's method needs six limb products in place of nine.
//
// Each of the eight lanes works on its own row, so a row needs no sum across lanes,
// and rows are reduced eight at a time. Entries stay packed in 16 bytes and are
// cut into limbs on the fly, since memory is the next limit after the multiplier.
//
// The assembly comes from internal/asmgen/ifma, where its bounds are argued.
package ifma

import (
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/p128"
)

// New returns the back end at the default prime, 2^128 - 159, or an error that says why it cannot run here.
func New() (field.Field, error) { return newBackend(p128.Default) }

// NewMod is [New] at any prime of 16 to 128 bits.
func NewMod(p *big.Int) (field.Field, error) {
	m, err := p128.NewPrime(p)
	if err != nil {
		return nil, err
	}
	return newBackend(m)
}
