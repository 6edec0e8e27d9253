// Package u128 is the portable back end for primes of up to 128 bits: two machine words
// in plain Go, with Winograd's pairing and one reduction per row. No branch or index
// depends on the value of an element.
package u128

import (
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/p128"
)

// New returns the back end at the default prime, 2^128 - 159.
func New() field.Field { return p128.New("u128", p128.Default.Portable()) }

// NewMod returns the back end at any prime of 16 to 128 bits.
func NewMod(p *big.Int) (field.Field, error) {
	m, err := p128.NewPrime(p)
	if err != nil {
		return nil, err
	}
	return p128.New("u128", m.Portable()), nil
}
