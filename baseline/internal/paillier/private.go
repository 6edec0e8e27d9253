package paillier

import (
	"math/big"

	"example.com/dcled/baseline/internal/bignum"
	"example.com/dcled/internal/schemes/check"
)

// A PrivateKey is the factors of N.
type PrivateKey struct {
	Public *PublicKey

	primes, squares  bignum.CRT
	powersP, powersQ *bignum.FixedBase // of h, mod P^2 and Q^2

	byN, byP, byQ decrypter
}

// A decrypter finds a plaintext modulo d, which is N or one of its factors.
type decrypter struct {
	d, square *bignum.Modulus
	order     *big.Int // of the N-th powers mod d^2, or a multiple
	scale     *big.Int // 1 / log(g)
}

func newDecrypter(d, square *bignum.Modulus, order, n *big.Int) decrypter {
	// g^order = 1 + order N, so no exponentiation is needed.
	log := new(big.Int).Quo(n, d.N())
	return decrypter{d, square, order, log.ModInverse(log.Mul(log, order), d.N())}
}

// decrypt returns L(c^order) / L(g^order), where L(x) = (x-1)/d.
func (k decrypter) decrypt(c *big.Int) *big.Int {
	x := k.square.Exp(c, k.order)
	return k.d.Mul(x.Quo(x.Sub(x, one), k.d.N()), k.scale)
}

// GenerateKey returns a key whose N has exactly the given number of bits.
func GenerateKey(lib bignum.Library, bits int) (*PrivateKey, error) {
	if err := check.KeyBits(bits); err != nil {
		return nil, err
	}
	// With P = Q = 3 mod 4 and gcd(P-1, Q-1) = 2 the numbers of Jacobi symbol 1
	// form a cyclic group, which is what the fixed base h calls for.
	p := bignum.Prime(lib, bits/2, 2, 3)
	for {
		q := bignum.Prime(lib, bits/2, 2, 3)
		if new(big.Int).GCD(nil, nil, minusOne(p), minusOne(q)).Cmp(big.NewInt(2)) == 0 {
			return newPrivateKey(lib, p, q), nil
		}
	}
}

func minusOne(x *big.Int) *big.Int { return new(big.Int).Sub(x, one) }

// newPrivateKey takes distinct primes of one length.
func newPrivateKey(lib bignum.Library, p, q *big.Int) *PrivateKey {
	n := new(big.Int).Mul(p, q)
	group := bignum.NewModulus(lib, new(big.Int).Mul(n, n))
	x := bignum.RandomNonZero(n)
	h := group.Exp(x.Neg(x.Mul(x, x)), n)

	k := &PrivateKey{Public: newPublicKey(group, n, h), primes: bignum.NewCRT(lib, p, q)}
	k.squares = bignum.NewCRT(lib, new(big.Int).Mul(p, p), new(big.Int).Mul(q, q))
	k.powersP = k.squares.P.NewFixedBase(h, n.BitLen()/2)
	k.powersQ = k.squares.Q.NewFixedBase(h, n.BitLen()/2)
	k.byP = newDecrypter(k.primes.P, k.squares.P, minusOne(p), n)
	k.byQ = newDecrypter(k.primes.Q, k.squares.Q, minusOne(q), n)
	lambda := new(big.Int).Mul(k.byP.order, k.byQ.order)
	lambda.Quo(lambda, new(big.Int).GCD(nil, nil, k.byP.order, k.byQ.order))
	k.byN = newDecrypter(bignum.NewModulus(lib, n), group, lambda, n)
	return k
}

// Encrypt is [PublicKey.Encrypt] at half the cost, by working mod P^2 and Q^2.
func (k *PrivateKey) Encrypt(m *big.Int) (*big.Int, error) {
	e := k.Public.randomExponent()
	return k.Public.blind(m, k.squares.Join(k.powersP.Exp(e), k.powersQ.Exp(e)))
}

// Check refuses a number that is no ciphertext. Decrypting one gives nonsense.
func (k *PrivateKey) Check(c *big.Int) error { return k.primes.CheckUnit(c) }

// DecryptTextbook decrypts with one exponentiation mod N^2.
func (k *PrivateKey) DecryptTextbook(c *big.Int) *big.Int { return k.byN.decrypt(c) }

// Decrypt decrypts a plaintext of at most the given number of bits, with an
// exponentiation mod P^2 and, unless the plaintext is shorter than P, one mod Q^2.
func (k *PrivateKey) Decrypt(c *big.Int, bits int) *big.Int {
	m := k.byP.decrypt(c)
	if bits < k.primes.P.N().BitLen() {
		return m
	}
	return k.primes.Join(m, k.byQ.decrypt(c))
}
