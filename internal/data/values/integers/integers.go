// Package integers maps signed integers into a scheme's messages and back.
package integers

import (
	"encoding/binary"
	"math/big"
	"math/bits"

	"example.com/dcled/field"
	"example.com/dcled/internal/data/values/decimal"
)

// WideBackend is the back end whose field holds the largest integers.
const WideBackend = "bn254"

// A Codec maps the integers from -Half to Half. It is for one goroutine.
type Codec struct {
	Half *big.Int

	modulus, cell, scratch *big.Int
	words                  field.Modulus
	holdsSmall             bool // the modulus is larger than any int64
}

// NewCodec returns the codec for a modulus.
func NewCodec(m field.Modulus) *Codec {
	half := new(big.Int).Sub(m.Big(), big.NewInt(1))
	return &Codec{half.Rsh(half, 1), m.Big(), new(big.Int), new(big.Int), m, m.Bits() > 63}
}

// Bits returns how many bits an integer may have, beside its sign.
func (c *Codec) Bits() int { return new(big.Int).Add(c.Half, big.NewInt(1)).BitLen() - 1 }

// AppendRows appends the messages of rows lo to hi-1 of a column, in units of 10^exp.
func (c *Codec) AppendRows(messages []field.Elem, column *decimal.Column, exp, lo, hi int) []field.Elem {
	for row := lo; row < hi; row++ {
		if small, ok := column.SmallAt(row, exp); ok && c.holdsSmall {
			messages = append(messages, c.encodeSmall(small))
		} else {
			messages = append(messages, c.Encode(column.At(row).Scaled(c.cell, exp)))
		}
	}
	return messages
}

// Encode is [field.Modulus.Reduce] without its allocations, since it runs once per cell.
func (c *Codec) Encode(x *big.Int) (e field.Elem) {
	switch {
	case x.CmpAbs(c.modulus) >= 0: // the bounds allow this for a value that is only multiplied by 0
		x = c.scratch.Mod(x, c.modulus)
	case x.Sign() < 0:
		x = c.scratch.Add(x, c.modulus)
	case x.IsUint64():
		return field.Uint64(x.Uint64())
	}
	var b [32]byte
	x.FillBytes(b[:])
	for i := range e {
		e[i] = binary.BigEndian.Uint64(b[24-8*i:])
	}
	return e
}

// encodeSmall is Encode for a codec that holdsSmall.
func (c *Codec) encodeSmall(x int64) field.Elem {
	if x >= 0 {
		return field.Uint64(uint64(x))
	}
	e := field.Elem(c.words)
	borrow := uint64(-x)
	for i := range e {
		e[i], borrow = bits.Sub64(e[i], borrow, 0)
	}
	return e
}

// Decode is the inverse of Encode, for an integer that is in range.
func (c *Codec) Decode(e field.Elem) *big.Int {
	x := e.Big()
	if x.Cmp(c.Half) > 0 {
		x.Sub(x, c.modulus)
	}
	return x
}

// Number returns the decoded message in units of 10^exp. It runs once per cell, and allocates only
// for a large value.
func (c *Codec) Number(e field.Elem, exp int) decimal.Number {
	var negated field.Elem
	var borrow uint64
	for i := range e {
		negated[i], borrow = bits.Sub64(c.words[i], e[i], borrow)
	}
	isSmall := func(x field.Elem) bool { return c.holdsSmall && x[0] < 1<<62 && x[1]|x[2]|x[3] == 0 }
	switch {
	case isSmall(e):
		return decimal.NewSmall(int64(e[0]), exp)
	case isSmall(negated):
		return decimal.NewSmall(-int64(negated[0]), exp)
	}
	return decimal.New(c.Decode(e), exp)
}
