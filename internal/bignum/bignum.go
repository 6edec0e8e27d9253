// Package bignum is arithmetic modulo an odd number of thousands of bits, on GMP
// or math/big. Nothing here is constant-time.
//
// An algorithm is written once, in Go, and puts out a list of Montgomery
// multiplications. A [Library] runs the whole list in one call.
package bignum

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/check"
)

// A Library multiplies big numbers.
type Library interface {
	// Name is "gmp" or "big".
	Name() string

	// exp returns x^e mod n by the library's own routine, for x, e >= 0.
	exp(x, e, n *big.Int) *big.Int

	// run carries out the steps in order. It only reads table.
	run(m *Modulus, steps []step, work, table []big.Word)
}

// A step sets residue z of the working memory to the product of residues x and
// y. A negative y stands for residue ^y of a table. The C code shares this layout.
type step struct{ z, x, y int32 }

// MathBig returns the library that every build has.
func MathBig() Library { return mathBig{} }

// Best returns GMP if it is built in, and math/big otherwise.
func Best() Library { return Libraries()[0] }

// Libraries returns those in this build.
func Libraries() []Library { return append(optional(), MathBig()) }

// A Modulus is an odd n > 1 on one library. It is safe for concurrent use.
type Modulus struct {
	lib   Library
	n     *big.Int
	words int      // R is 2^(words * bits.UintSize)
	inv   *big.Int // -1/n mod R
	one   Residue  // R mod n
	rr    Residue  // R^2 mod n
}

// A Residue is x R mod n, in as many words as n has. It is never changed.
type Residue []big.Word

// NewModulus panics unless n is odd and greater than 1.
func NewModulus(lib Library, n *big.Int) *Modulus {
	if n.Sign() < 0 || n.Bit(0) == 0 || n.BitLen() < 2 {
		panic("bignum: the modulus must be odd and greater than 1")
	}
	m := &Modulus{lib: lib, n: n, words: len(n.Bits())}
	r := PowerOfTwo(m.words * bits.UintSize)
	m.inv = new(big.Int).ModInverse(n, r)
	m.inv.Sub(r, m.inv)
	m.one = m.pad(r)
	m.rr = m.pad(r.Mul(r, r))
	return m
}

// PowerOfTwo returns 2^k.
func PowerOfTwo(k int) *big.Int { return new(big.Int).SetBit(new(big.Int), k, 1) }

// N returns the modulus, which the caller must not change.
func (m *Modulus) N() *big.Int { return m.n }

// Reduce returns x mod n, which is never negative.
func (m *Modulus) Reduce(x *big.Int) *big.Int { return new(big.Int).Mod(x, m.n) }

// Exp returns x^e mod n for any x and e >= 0.
func (m *Modulus) Exp(x, e *big.Int) *big.Int {
	if e.Sign() < 0 {
		panic("bignum: negative exponent")
	}
	return m.lib.exp(m.Reduce(x), e, m.n)
}

// Mul returns x y mod n for any x and y.
func (m *Modulus) Mul(x, y *big.Int) *big.Int {
	return new(big.Int).SetBits(m.Product(m.pad(x), m.pad(y), m.rr))
}

// Residue converts any x.
func (m *Modulus) Residue(x *big.Int) Residue { return m.Product(m.pad(x), m.rr) }

// Int is the inverse of [Modulus.Residue].
func (m *Modulus) Int(x Residue) *big.Int {
	return new(big.Int).SetBits(m.Product(x, m.pad(big.NewInt(1))))
}

// Product returns x times all of ys.
func (m *Modulus) Product(x Residue, ys ...Residue) Residue {
	z, table := make(Residue, m.words), make([]big.Word, len(ys)*m.words)
	copy(z, x)
	steps := make([]step, len(ys))
	for i, y := range ys {
		copy(m.at(table, i), y)
		steps[i] = step{y: ^int32(i)}
	}
	m.lib.run(m, steps, z, table)
	return z
}

// Square returns x^(2^k).
func (m *Modulus) Square(x Residue, k int) Residue {
	z := slices.Clone(x)
	m.lib.run(m, make([]step, k), m.at(z, 0), nil)
	return z
}

// pad returns the words of x mod n.
func (m *Modulus) pad(x *big.Int) Residue {
	z := make(Residue, m.words)
	copy(z, m.Reduce(x).Bits())
	return z
}

// at returns residue i of a block of them.
func (m *Modulus) at(block []big.Word, i int) Residue {
	return block[i*m.words : (i+1)*m.words : (i+1)*m.words]
}

// Size returns the length in bytes of an encoded value: big-endian, as long as n.
func (m *Modulus) Size() int { return (m.n.BitLen() + 7) / 8 }

// Encode returns the encoding of x, which must be from 0 to n.
func (m *Modulus) Encode(x *big.Int) []byte { return x.FillBytes(make([]byte, m.Size())) }

// Decode is the inverse of [Modulus.Encode] for values from 1 to n-1, which is
// where keys and ciphertexts lie.
func (m *Modulus) Decode(data []byte) (*big.Int, error) {
	if err := check.Length(data, m.Size()); err != nil {
		return nil, err
	}
	x := new(big.Int).SetBytes(data)
	if x.Sign() == 0 || x.Cmp(m.n) >= 0 {
		return nil, fmt.Errorf("%w: value is zero or not less than the key's modulus", field.ErrEncoding)
	}
	return x, nil
}
