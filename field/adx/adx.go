// Package adx is the back end for x86-64 processors without AVX-512 IFMA:
// primes of up to 128 bits, in assembly on MULX and ADX, with Winograd's pairing and one
// reduction per row. No branch or index depends on the value of an element.
package adx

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
