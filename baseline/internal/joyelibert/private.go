package joyelibert

import (
	"math/big"
	"slices"

	"example.com/dcled/baseline/internal/bignum"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/steps"
)

// Fast decryption finds a plaintext byte by byte.
const digits = K / 8

// A PrivateKey is the factors of N.
type PrivateKey struct {
	Public *PublicKey

	primes   bignum.CRT
	byP, byQ encrypter

	// Raising to the cofactor (P-1)/2^k mod P removes x^(2^k) and leaves g^m,
	// where g has order 2^k.
	cofactor *big.Int
	strip    [digits][256]bignum.Residue // strip[i][d] is g^(-d 256^i)
	logs     map[fingerprint]byte        // d, from g^(d 256^(digits-1))
}

// A fingerprint is the first words of a residue, which are enough to tell the 256 keys of logs
// apart.
type fingerprint [2]big.Word

// GenerateKey returns a key whose N has exactly the given number of bits.
func GenerateKey(lib bignum.Library, bits int) (*PrivateKey, error) {
	if err := check.KeyBits(bits); err != nil {
		return nil, err
	}
	p, q := bignum.Prime(lib, bits/2, K, 1), bignum.Prime(lib, bits/2, K, 1)
	n := new(big.Int).Mul(p, q)
	y := bignum.Random(n)
	for big.Jacobi(y, p) != -1 || big.Jacobi(y, q) != -1 {
		y = bignum.Random(n)
	}
	k := &PrivateKey{
		Public: &PublicKey{y, newEncrypter(bignum.NewModulus(lib, n), y)},
		primes: bignum.NewCRT(lib, p, q), cofactor: new(big.Int).Rsh(p, K),
	}
	k.byP, k.byQ = newEncrypter(k.primes.P, y), newEncrypter(k.primes.Q, y)
	k.tabulate()
	return k, nil
}

func (k *PrivateKey) tabulate() {
	p := k.primes.P
	base := p.Residue(p.Exp(k.yInverse(), k.cofactor))
	for i := range k.strip {
		k.strip[i][0] = p.Residue(big.NewInt(1))
		for d := 1; d < 256; d++ {
			k.strip[i][d] = p.Product(k.strip[i][d-1], base)
		}
		base = p.Square(base, 8)
	}
	k.logs = make(map[fingerprint]byte, 256)
	for d, power := range k.strip[digits-1] {
		k.logs[fingerprint(power)] = byte(-d)
	}
}

func (k *PrivateKey) yInverse() *big.Int { return new(big.Int).ModInverse(k.Public.y, k.primes.P.N()) }

// Encrypt is like the public key's Encrypt, but halves the cost by working mod P and mod Q.
func (k *PrivateKey) Encrypt(m *big.Int) (*big.Int, error) {
	modP, err := k.byP.Encrypt(m)
	if err != nil {
		return nil, err
	}
	modQ, err := k.byQ.Encrypt(m)
	if err != nil {
		return nil, err
	}
	return k.primes.Join(modP, modQ), nil
}

// Check refuses a number that shares a factor with N. Decrypting one gives nonsense.
func (k *PrivateKey) Check(c *big.Int) error { return k.primes.CheckUnit(c) }

// DecryptTextbook decrypts with one exponentiation mod P for each bit: once the
// lower bits are divided out of c, c^((P-1)/2^(i+1)) is 1 exactly if bit i is 0.
func (k *PrivateKey) DecryptTextbook(c *big.Int) *big.Int {
	p, m, one := k.primes.P, new(big.Int), big.NewInt(1)
	c, strip := p.Reduce(c), k.yInverse()
	steps.Begin()
	for i := range K {
		if p.Exp(c, new(big.Int).Rsh(p.N(), uint(i+1))).Cmp(one) != 0 {
			m.SetBit(m, i, 1)
			c = p.Mul(c, strip)
		}
		strip = p.Mul(strip, strip)
		steps.Done(p.N().BitLen() - i) // a power takes a squaring for each bit of its exponent
	}
	return m
}

// Decrypt raises c to the cofactor once and takes the logarithm of g^m from
// tables: byte i of m is all that remains of (g^m)^(256^(digits-1-i)) once the
// lower bytes are divided out.
func (k *PrivateKey) Decrypt(c *big.Int) *big.Int {
	p := k.primes.P
	var shifted, lower [digits]bignum.Residue
	shifted[digits-1] = p.Residue(p.Exp(c, k.cofactor))
	for i := digits - 1; i > 0; i-- {
		shifted[i-1] = p.Square(shifted[i], 8)
	}
	var m [digits]byte
	for i := range m {
		for j := range i {
			lower[j] = k.strip[digits-1-i+j][m[j]]
		}
		m[i] = k.logs[fingerprint(p.Product(shifted[i], lower[:i]...))]
	}
	slices.Reverse(m[:])
	return new(big.Int).SetBytes(m[:])
}
