package catalanofiore

import (
	"math/big"

	"example.com/dcled/baseline/internal/bignum"
	"example.com/dcled/baseline/internal/joyelibert"
	"example.com/dcled/baseline/internal/paillier"
	"example.com/dcled/baseline/internal/wrap128"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/schemes"
)

// A cryptosystem is Paillier or Joye-Libert at one key size, with its textbook
// or its fast algorithms.
type cryptosystem struct {
	ring                    field.Field // of messages and exponents
	keySize, ciphertextSize int
	generate                func() (*secretKey, error)
	parse                   func(data []byte) (*publicKey, error)
}

type publicKey struct {
	encoding []byte
	group    *bignum.Modulus // of ciphertexts

	// seal freshly encrypts a server's own part of its answer.
	seal func(m *big.Int) (*big.Int, error)
}

type secretKey struct {
	public  *publicKey
	encrypt func(m *big.Int) (*big.Int, error)
	check   func(c *big.Int) error
	decrypt func(c *big.Int) *big.Int // to be reduced into the ring
}

// hidingBits is how much wider than a Paillier plaintext its random multiple of p is.
const hidingBits = 64

// sumBits bounds the length of the integer that a server works out under
// Paillier: at most 2 poly.MaxTerms + 1 < 2^28 summands, each less than p^2. At
// 256 bits of p that is 540, so even the smallest N has room for the multiple of p.
func sumBits(p field.Modulus) int { return 2*p.Bits() + 28 }

// NewPaillier returns the scheme on Paillier, modulo the prime of f.
func NewPaillier(f field.Field, o Options) (schemes.Scheme, error) {
	if err := check.Field("a scheme on Paillier", f); err != nil {
		return nil, err
	}
	lib, err := o.library()
	if err != nil {
		return nil, err
	}
	p := f.Modulus()
	// Paillier adds integers, and the quotient of their sum by p depends on the
	// data. Adding a much larger random multiple of p hides it.
	multiples := bignum.PowerOfTwo(sumBits(p) + hidingBits - p.Bits() + 1)
	plaintextBits := sumBits(p) + hidingBits + 3 // of two servers' answers together
	public := func(k *paillier.PublicKey) *publicKey {
		encrypt := k.Encrypt
		if o.TermByTerm {
			encrypt = k.EncryptTextbook
		}
		return &publicKey{k.Bytes(), k.Group(), func(m *big.Int) (*big.Int, error) {
			padded := new(big.Int).Mul(bignum.Random(multiples), p.Big())
			return encrypt(padded.Add(padded, m))
		}}
	}
	c := cryptosystem{ring: f}
	c.keySize, c.ciphertextSize = paillier.Sizes(o.keyBits())
	c.parse = func(data []byte) (*publicKey, error) {
		k, err := paillier.ParsePublicKey(lib, o.keyBits(), data)
		if err != nil {
			return nil, err
		}
		return public(k), nil
	}
	c.generate = func() (*secretKey, error) {
		k, err := paillier.GenerateKey(lib, o.keyBits())
		if err != nil {
			return nil, err
		}
		decrypt := func(c *big.Int) *big.Int { return k.Decrypt(c, plaintextBits) }
		if o.TermByTerm {
			decrypt = k.DecryptTextbook
		}
		return &secretKey{public(k.Public), k.Encrypt, k.Check, decrypt}, nil
	}

	info := schemes.Info{Name: "dced-paillier-batched", Backend: f.Name(), Bignum: lib.Name(), Assumption: "DCR, short exponents"}
	switch {
	case o.Labeled:
		info.Name, info.Assumption = "labhe", info.Assumption+", PRF (AES)"
	case o.TermByTerm && p == field.P128(): // the back end hardly affects the time, so name the library instead
		info.Name, info.Backend, info.Bignum = "dced-paillier", lib.Name(), ""
	case o.TermByTerm: // another prime changes the length of the exponents, so name the back end
		info.Name = "dced-paillier"
	}
	return newScheme(info, c, o)
}

// NewJoyeLibert returns the scheme on Joye-Libert, modulo 2^128.
func NewJoyeLibert(o Options) (schemes.Scheme, error) {
	lib, err := o.library()
	if err != nil {
		return nil, err
	}
	public := func(k *joyelibert.PublicKey) *publicKey { return &publicKey{k.Bytes(), k.Group(), k.Encrypt} }
	ring := wrap128.New()
	if lib.Name() == "ifma" {
		ring = wrap128.Fastest()
	}
	c := cryptosystem{ring: field.Parallel(ring, o.Threads)}
	c.keySize, c.ciphertextSize = joyelibert.Sizes(o.keyBits())
	c.parse = func(data []byte) (*publicKey, error) {
		k, err := joyelibert.ParsePublicKey(lib, o.keyBits(), data)
		if err != nil {
			return nil, err
		}
		return public(k), nil
	}
	c.generate = func() (*secretKey, error) {
		k, err := joyelibert.GenerateKey(lib, o.keyBits())
		if err != nil {
			return nil, err
		}
		decrypt := k.Decrypt
		if o.TermByTerm {
			decrypt = k.DecryptTextbook
		}
		return &secretKey{public(k.Public), k.Encrypt, k.Check, decrypt}, nil
	}

	info := schemes.Info{Name: "dced-jl-batched", Backend: lib.Name(), Assumption: "2^k-th residuosity"}
	if o.TermByTerm {
		info.Name = "dced-jl"
	}
	return newScheme(info, c, o)
}
