// Package u256 is the portable back end for primes of up to 256 bits: four machine words in plain
// Go, with one reduction per row. No branch or index depends on the value of an element.
package u256

import (
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/p256"
	"example.com/dcled/field/kernel"
)

// New returns the back end at 2^255 - 19.
func New() field.Field {
	f, _ := NewMod(field.Elem{1<<64 - 19, 1<<64 - 1, 1<<64 - 1, 1<<63 - 1}.Big()) // it is a prime
	return f
}

// NewMod returns the back end at any prime of 16 to 256 bits.
func NewMod(p *big.Int) (field.Field, error) {
	m, err := field.NewPrime(p)
	if err != nil {
		return nil, err
	}
	same := func(e field.Elem) field.Elem { return e }
	return kernel.New("u256", kernel.Kernel[field.Elem]{Modulus: m, FromElem: same, ToElem: same, Dot: p256.New(m).Dot})
}
