package bignum

import (
	"crypto/rand"
	"fmt"
	"math/big"
	"sync"

	"example.com/dcled/field"
)

// DefaultKeyBits is the size of a public modulus N = PQ at 128-bit security.
const DefaultKeyBits = 3072

// DecodeN reads a public modulus, which is odd and fills its bytes.
func DecodeN(data []byte) (*big.Int, error) {
	n := new(big.Int).SetBytes(data)
	if n.Bit(0) == 0 || n.BitLen() != 8*len(data) {
		return nil, fmt.Errorf("%w: the key's modulus is not an odd number of %d bits", field.ErrEncoding, 8*len(data))
	}
	return n, nil
}

// Random returns a uniform number from 0 to limit-1, from crypto/rand.
func Random(limit *big.Int) *big.Int {
	x, _ := rand.Int(rand.Reader, limit) // that reader is documented never to fail
	return x
}

// RandomNonZero returns a uniform number from 1 to limit-1. If limit has only large prime
// factors, the result is almost surely coprime to it: anything else would amount to guessing a
// factor.
func RandomNonZero(limit *big.Int) *big.Int {
	for {
		if x := Random(limit); x.Sign() != 0 {
			return x
		}
	}
}

// Prime returns a random prime p of the given length with p mod 2^k = low. Its top two bits are
// set, so a product of two such primes has exactly twice as many bits.
func Prime(lib Library, bits, k int, low int64) *big.Int {
	limit, unit := PowerOfTwo(bits-k), big.NewInt(1)
	for {
		p := Random(limit)
		p.Lsh(p, uint(k)).Add(p, big.NewInt(low)).SetBit(p, bits-1, 1).SetBit(p, bits-2, 1)
		// Two cheaper tests reject nearly every candidate: a search for small factors, and
		// Fermat's test.
		if new(big.Int).GCD(nil, nil, p, smallPrimes()).Cmp(unit) != 0 ||
			NewModulus(lib, p).Exp(big.NewInt(2), new(big.Int).Sub(p, unit)).Cmp(unit) != 0 {
			continue
		}
		if p.ProbablyPrime(4) { // few rounds suffice: it adds a Baillie-PSW test, and p is random
			return p
		}
	}
}

// smallPrimes is the product of the primes below 2^13.
var smallPrimes = sync.OnceValue(func() *big.Int {
	product := big.NewInt(1)
	var composite [1 << 13]bool
	for i := 2; i < len(composite); i++ {
		if !composite[i] {
			product.Mul(product, big.NewInt(int64(i)))
			for multiple := i * i; multiple < len(composite); multiple += i {
				composite[multiple] = true
			}
		}
	}
	return product
})

// A CRT combines remainders modulo two coprime moduli, by the Chinese remainder theorem.
type CRT struct {
	P, Q     *Modulus
	qInverse *big.Int // mod P
}

// NewCRT takes odd moduli with no common factor.
func NewCRT(lib Library, p, q *big.Int) CRT {
	return CRT{NewModulus(lib, p), NewModulus(lib, q), new(big.Int).ModInverse(q, p)}
}

// Join returns the number less than PQ that is x mod P and y mod Q, for y < Q.
func (c CRT) Join(x, y *big.Int) *big.Int {
	z := c.P.Mul(new(big.Int).Sub(x, y), c.qInverse)
	return z.Add(new(big.Int).Mul(z, c.Q.n), y)
}

// CheckUnit refuses a ciphertext that is a multiple of P or Q, which no
// encryption is.
func (c CRT) CheckUnit(x *big.Int) error {
	if c.P.Reduce(x).Sign() == 0 || c.Q.Reduce(x).Sign() == 0 {
		return fmt.Errorf("%w: not a ciphertext under this key", field.ErrEncoding)
	}
	return nil
}
