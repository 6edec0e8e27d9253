package p128

import (
	"encoding/binary"
	"math/bits"

	"example.com/dcled/field"
)

// The methods in this file implement [field.Bulk], at a prime whose encodings have [Size] bytes.

func (v *vector) SetAll(from []field.Elem) {
	z := v.e[:len(from)]
	for i := range z {
		z[i] = Element{from[i][0], from[i][1]}
	}
}

func (v *vector) Encode(dst []byte, stride, lo, hi int) {
	for i, e := range v.e[lo:hi] {
		b := (*[Size]byte)(dst[i*stride:])
		binary.BigEndian.PutUint64(b[:8], e.Hi)
		binary.BigEndian.PutUint64(b[8:], e.Lo)
	}
}

func (v *vector) Decode(data []byte, stride, lo, hi int) bool {
	p := v.kernel.Prime.P
	z := v.e[lo:hi]
	all := uint64(1)
	for i := range z {
		b := (*[Size]byte)(data[i*stride:])
		e := Element{binary.BigEndian.Uint64(b[8:]), binary.BigEndian.Uint64(b[:8])}
		_, isLess := bits.Sub64(e.Lo, p.Lo, 0)
		_, isLess = bits.Sub64(e.Hi, p.Hi, isLess)
		all &= isLess
		z[i] = e
	}
	return all == 1
}
