// Package bignum is arithmetic modulo an odd number of thousands of bits, on GMP,
// math/big or AVX-512 IFMA. Nothing here is constant-time.
//
// Each algorithm is written once, in Go, and produces a list of Montgomery multiplications. A
// [Library] runs the whole list in one call.
package bignum

import (
	"fmt"
	"math/big"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
)

// A Library multiplies big numbers.
type Library interface {
	// Name is "ifma", "gmp" or "big".
	Name() string

	// layout says how to store numbers of the given length.
	layout(bits int) layout

	// exp returns x^e mod n, for 0 <= x < n and e >= 0.
	exp(m *Modulus, x, e *big.Int) *big.Int

	// run carries out the steps in order. It only reads table.
	run(m *Modulus, steps []step, work, table []big.Word)
}

// A step sets residue z of the working memory to the product of residues x and
// y. A negative x or y stands for residue ^x or ^y of a table. The C code shares this layout.
type step struct{ z, x, y int32 }

// MathBig returns the library that every build has.
func MathBig() Library { return mathBig{} }

// General returns GMP if it is built in, and math/big otherwise. Both take
// moduli of any size.
func General() Library { return append(withGMP(), MathBig())[0] }

// Libraries returns the libraries that this build and processor can run, fastest first.
func Libraries() []Library { return slices.Concat(withIFMA(), withGMP(), []Library{MathBig()}) }

// A Modulus is an odd n > 1 on one library. It is safe for concurrent use.
type Modulus struct {
	lib Library
	n   *big.Int
	layout
	packed []big.Word // n, in that layout
	inv    *big.Int   // -1/n mod R
	one    Residue    // R mod n
	rr     Residue    // R^2 mod n
}

// A Residue is x R mod n, in its library's layout. It is never changed.
type Residue []big.Word

// NewModulus panics unless n is odd and greater than 1.
func NewModulus(lib Library, n *big.Int) *Modulus {
	if n.Sign() < 0 || n.Bit(0) == 0 || n.BitLen() < 2 {
		panic("bignum: the modulus must be odd and greater than 1")
	}
	m := &Modulus{lib: lib, n: n, layout: lib.layout(n.BitLen())}
	m.packed = m.pack(n)
	r := PowerOfTwo(m.limbs * m.radix)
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
	return m.lib.exp(m, m.Reduce(x), e)
}

// Mul returns x y mod n for any x and y.
func (m *Modulus) Mul(x, y *big.Int) *big.Int {
	return m.unpack(m.Product(m.pad(x), m.pad(y), m.rr))
}

// Residue returns the residue of x, which may be negative or larger than n.
func (m *Modulus) Residue(x *big.Int) Residue { return m.Product(m.pad(x), m.rr) }

// Int is the inverse of [Modulus.Residue].
func (m *Modulus) Int(x Residue) *big.Int {
	return m.unpack(m.Product(x, m.pad(big.NewInt(1))))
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

// pad returns x mod n in the layout of a residue.
func (m *Modulus) pad(x *big.Int) Residue { return m.pack(m.Reduce(x)) }

// at returns residue i of a block of them.
func (m *Modulus) at(block []big.Word, i int) Residue {
	return block[i*m.words : (i+1)*m.words : (i+1)*m.words]
}

// operand returns the residue that a step names.
func (m *Modulus) operand(i int32, work, table []big.Word) Residue {
	if i < 0 {
		return m.at(table, int(^i))
	}
	return m.at(work, int(i))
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
