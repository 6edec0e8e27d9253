// Package paillier is Paillier's cryptosystem with g = N+1:
//
//	Enc(m) = (1 + mN) r^N mod N^2
//
// Multiplying ciphertexts adds their plaintexts mod N. Keys are safe for
// concurrent use. Nothing here is constant-time.
package paillier

import (
	"errors"
	"math/big"

	"example.com/dcled/baseline/internal/bignum"
	"example.com/dcled/internal/schemes/check"
)

// ErrRange is the error for a plaintext that is out of range.
var ErrRange = errors.New("a Paillier plaintext must be from 0 to N-1")

var one = big.NewInt(1)

// A PublicKey is N and a fixed N-th power h.
//
// With h comes the encryption of Damgård, Jurik and Nielsen, which replaces r^N
// by h^e for a random e half as long as N. It assumes that such powers cannot be
// told from those with a full-length e.
type PublicKey struct {
	n, h   *big.Int
	group  *bignum.Modulus // N^2
	powers *bignum.FixedBase
}

func newPublicKey(group *bignum.Modulus, n, h *big.Int) *PublicKey {
	return &PublicKey{n, h, group, group.NewFixedBase(h, n.BitLen()/2)}
}

// Sizes returns the lengths in bytes of an encoded public key and of a ciphertext.
func Sizes(bits int) (key, ciphertext int) { return 3 * bits / 8, 2 * bits / 8 }

// Bytes returns N and then h, big-endian.
func (k *PublicKey) Bytes() []byte { return append(k.n.Bytes(), k.group.Encode(k.h)...) }

// ParsePublicKey is the inverse of [PublicKey.Bytes] for a key of the given size.
func ParsePublicKey(lib bignum.Library, bits int, data []byte) (*PublicKey, error) {
	size, _ := Sizes(bits)
	if err := errors.Join(check.KeyBits(bits), check.Length(data, size)); err != nil {
		return nil, err
	}
	n, err := bignum.DecodeN(data[:bits/8])
	if err != nil {
		return nil, err
	}
	group := bignum.NewModulus(lib, new(big.Int).Mul(n, n))
	h, err := group.Decode(data[bits/8:])
	if err != nil {
		return nil, err
	}
	return newPublicKey(group, n, h), nil
}

// Group returns N^2, the modulus of ciphertexts.
func (k *PublicKey) Group() *bignum.Modulus { return k.group }

// EncryptTextbook encrypts m with a uniform r.
func (k *PublicKey) EncryptTextbook(m *big.Int) (*big.Int, error) {
	return k.encryptWith(m, bignum.RandomNonZero(k.n))
}

func (k *PublicKey) encryptWith(m, r *big.Int) (*big.Int, error) {
	return k.blind(m, k.group.Exp(r, k.n))
}

// Encrypt encrypts m with a power of h.
func (k *PublicKey) Encrypt(m *big.Int) (*big.Int, error) {
	return k.blind(m, k.powers.Exp(k.randomExponent()))
}

func (k *PublicKey) randomExponent() *big.Int {
	return bignum.Random(bignum.PowerOfTwo(k.n.BitLen() / 2))
}

// blind returns (1 + mN) times an N-th power.
func (k *PublicKey) blind(m, power *big.Int) (*big.Int, error) {
	if m.Sign() < 0 || m.Cmp(k.n) >= 0 {
		return nil, ErrRange
	}
	c := new(big.Int).Mul(m, k.n)
	return k.group.Mul(c.Add(c, one), power), nil
}
