// Package joyelibert is the cryptosystem of Joye and Libert for messages of
// k = 128 bits:
//
//	Enc(m) = y^m x^(2^k) mod N
//
// where N = PQ, P = Q = 1 mod 2^k, and y is a square neither mod P nor mod Q.
// Multiplying ciphertexts adds their plaintexts mod 2^k. Keys are safe for
// concurrent use. Nothing here is constant-time.
package joyelibert

import (
	"errors"
	"math/big"

	"example.com/dcled/baseline/internal/bignum"
	"example.com/dcled/internal/schemes/check"
)

// K is the length of a plaintext in bits.
const K = 128

// ErrRange is the error for a plaintext that is out of range.
var ErrRange = errors.New("a Joye-Libert plaintext must be from 0 to 2^128-1")

// A PublicKey is N and y.
type PublicKey struct {
	y *big.Int
	encrypter
}

// An encrypter encrypts modulo N or one of its factors.
type encrypter struct {
	group  *bignum.Modulus
	powers *bignum.FixedBase // of y
}

func newEncrypter(group *bignum.Modulus, y *big.Int) encrypter {
	return encrypter{group, group.NewFixedBase(y, K)}
}

// Encrypt encrypts m with a uniform x.
func (e encrypter) Encrypt(m *big.Int) (*big.Int, error) {
	if m.Sign() < 0 || m.BitLen() > K {
		return nil, ErrRange
	}
	x := bignum.RandomNonZero(e.group.N())
	return e.group.Mul(e.powers.Exp(m), e.group.Int(e.group.Square(e.group.Residue(x), K))), nil
}

// Sizes returns the lengths in bytes of an encoded public key and of a ciphertext.
func Sizes(bits int) (key, ciphertext int) { return 2 * bits / 8, bits / 8 }

// Bytes returns N and then y, big-endian.
func (k *PublicKey) Bytes() []byte { return append(k.group.N().Bytes(), k.group.Encode(k.y)...) }

// ParsePublicKey is the inverse of [PublicKey.Bytes] for a key of the given size.
func ParsePublicKey(lib bignum.Library, bits int, data []byte) (*PublicKey, error) {
	size, _ := Sizes(bits)
	if err := errors.Join(check.KeyBits(bits), check.Length(data, size)); err != nil {
		return nil, err
	}
	n, err := bignum.DecodeN(data[:size/2])
	if err != nil {
		return nil, err
	}
	group := bignum.NewModulus(lib, n)
	y, err := group.Decode(data[size/2:])
	if err != nil {
		return nil, err
	}
	return &PublicKey{y, newEncrypter(group, y)}, nil
}

// Group returns N, the modulus of ciphertexts.
func (k *PublicKey) Group() *bignum.Modulus { return k.group }
