// Package avx2 is the back end for x86-64 processors that have AVX2 but no AVX-512
// IFMA: primes of up to 128 bits, four rows of a matrix at a time. No branch or index depends
// on the value of an element.
//
// AVX2 multiplies 32 bits by 32, so an element is five limbs of 26 bits, which leaves
// room to add up 128 products before a carry. With Winograd's pairing (see
// field/internal/tiles) two terms of four rows take 25 multiplications. Entries are
// stored as limbs, in 20 bytes, since here the multiplier is the limit and not memory.
//
// The assembly comes from internal/asmgen/avx2, where its bounds are argued.
package avx2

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
