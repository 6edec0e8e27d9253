package field

import (
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
)

// ErrEncoding is wrapped by errors about values that are out of range and
// encodings of the wrong length. Neither is ever repaired silently.
var ErrEncoding = errors.New("not canonical")

// An Elem is an integer below 2^256, least significant word first. It is the
// same in every back end, so == compares values. The zero value is 0.
type Elem [4]uint64

// Uint64 returns x as an Elem.
func Uint64(x uint64) Elem { return Elem{x} }

// FromBig returns x as an Elem. To map a negative number into a field, use
// [Modulus.Reduce].
func FromBig(x *big.Int) (Elem, error) {
	if x == nil || x.Sign() < 0 || x.BitLen() > 256 {
		return Elem{}, fmt.Errorf("%w: value is nil, negative or longer than 256 bits", ErrEncoding)
	}
	var b [32]byte
	x.FillBytes(b[:])
	return fromBytes(b[:]), nil
}

// Big returns e as a new big.Int.
func (e Elem) Big() *big.Int {
	b := e.bytes()
	return new(big.Int).SetBytes(b[:])
}

// String returns e in decimal.
func (e Elem) String() string { return e.Big().String() }

func (e Elem) bytes() (b [32]byte) {
	for i, w := range e {
		binary.BigEndian.PutUint64(b[24-8*i:], w)
	}
	return b
}

// fromBytes reads a big-endian integer of up to 32 bytes.
func fromBytes(b []byte) (e Elem) {
	i := 0
	for ; len(b) >= 8; i++ {
		e[i], b = binary.BigEndian.Uint64(b[len(b)-8:]), b[:len(b)-8]
	}
	for _, c := range b {
		e[i] = e[i]<<8 | uint64(c)
	}
	return e
}

// A Modulus m, at least 2, stands for the integers 0 to m-1 and their canonical
// encoding: big-endian, in [Modulus.Size] bytes. A field's modulus is prime; a
// scheme's message space need not be.
type Modulus Elem

// P128 returns the default prime, 2^128 - 159.
func P128() Modulus { return Modulus{1<<64 - 159, 1<<64 - 1} }

// Big returns m as a new big.Int.
func (m Modulus) Big() *big.Int { return Elem(m).Big() }

// String returns m in decimal.
func (m Modulus) String() string { return Elem(m).String() }

// Bits returns the length of m-1 in bits.
func (m Modulus) Bits() int {
	w0, borrow := bits.Sub64(m[0], 1, 0)
	w1, borrow := bits.Sub64(m[1], 0, borrow)
	w2, borrow := bits.Sub64(m[2], 0, borrow)
	switch w3 := m[3] - borrow; {
	case w3 != 0:
		return 192 + bits.Len64(w3)
	case w2 != 0:
		return 128 + bits.Len64(w2)
	case w1 != 0:
		return 64 + bits.Len64(w1)
	}
	return bits.Len64(w0)
}

// Size returns the length of an encoded value in bytes.
func (m Modulus) Size() int { return (m.Bits() + 7) / 8 }

// Contains reports whether e < m, in constant time.
func (m Modulus) Contains(e Elem) bool {
	_, borrow := bits.Sub64(e[0], m[0], 0)
	_, borrow = bits.Sub64(e[1], m[1], borrow)
	_, borrow = bits.Sub64(e[2], m[2], borrow)
	_, borrow = bits.Sub64(e[3], m[3], borrow)
	return borrow == 1
}

// Reduce returns x mod m, from 0 to m-1. For example, -1 becomes m-1, which acts as -1 in sums
// and products.
func (m Modulus) Reduce(x *big.Int) Elem {
	var b [32]byte
	if x.Sign() >= 0 && x.BitLen() <= 256 {
		if e := fromBytes(x.FillBytes(b[:])); m.Contains(e) { // which spares a division
			return e
		}
	}
	new(big.Int).Mod(x, m.Big()).FillBytes(b[:])
	return fromBytes(b[:])
}

// Random returns a uniform value from crypto/rand.
func (m Modulus) Random() Elem {
	var b [32]byte
	tail := b[32-m.Size():]
	for {
		_, _ = rand.Read(tail) // documented never to fail
		tail[0] >>= 8*len(tail) - m.Bits()
		if e := fromBytes(b[:]); m.Contains(e) {
			return e
		}
	}
}

// Append appends the encoding of e, which must be less than m.
func (m Modulus) Append(dst []byte, e Elem) []byte {
	size := m.Size()
	for ; size%8 != 0; size-- {
		dst = append(dst, byte(e[size/8]>>(8*(size%8-1))))
	}
	for i := size/8 - 1; i >= 0; i-- {
		dst = binary.BigEndian.AppendUint64(dst, e[i])
	}
	return dst
}

// Decode is the inverse of [Modulus.Append].
func (m Modulus) Decode(data []byte) (Elem, error) {
	if len(data) != m.Size() {
		return Elem{}, fmt.Errorf("%w: a value takes %d bytes, got %d", ErrEncoding, m.Size(), len(data))
	}
	e := fromBytes(data)
	if !m.Contains(e) {
		return Elem{}, fmt.Errorf("%w: value is not less than the modulus", ErrEncoding)
	}
	return e, nil
}
