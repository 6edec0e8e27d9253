package dced

import (
	"math/big"

	"example.com/dcled/baseline/internal/bignum"
)

// ReferencePower returns a function that raises a fixed number to a power of 128 bits modulo 3072 bits,
// and the result that math/big gets. It runs on the library that [Options].TermByTerm takes, and
// Joye-Libert spends two such powers on each term. So its time tells one build of that library from another.
func ReferencePower() (power func() *big.Int, want *big.Int) {
	// Powers of small primes have patterns of bits that look random.
	n := powerOf(3, 1938)      // of 3072 bits, and odd
	base := powerOf(5, 1322)   // of 3070 bits
	exponent := powerOf(5, 55) // of 128 bits
	m := bignum.NewModulus(bignum.General(), n)
	power = func() *big.Int { return m.Exp(base, exponent) }
	return power, new(big.Int).Exp(base, exponent, n)
}

func powerOf(x, e int64) *big.Int { return new(big.Int).Exp(big.NewInt(x), big.NewInt(e), nil) }
