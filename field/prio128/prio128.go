// Package prio128 is the back end on circl's fp128, the 128-bit field of the Prio3 standard. It is added
// through package scalar, as an outsider would add a library, and so reduces after every product.
package prio128

import (
	"encoding/binary"
	"math/big"

	"github.com/cloudflare/circl/vdaf/prio3/arith/fp128"

	"example.com/dcled/field"
	"example.com/dcled/field/scalar"
)

// New returns the back end.
func New() field.Field {
	order, _ := field.FromBig(new(big.Int).SetBytes(fp128.Fp{}.Order())) // it has 128 bits
	// This cannot fail, since the arithmetic fits the modulus.
	f, _ := scalar.New("prio128", scalar.Arithmetic[fp128.Fp]{
		Modulus:  field.Modulus(order),
		FromElem: fromElem,
		ToElem:   toElem,
		Add:      add,
		Sub:      sub,
		Mul:      mul,
	})
	return f
}

func fromElem(e field.Elem) (z fp128.Fp) {
	var data [fp128.Size]byte
	binary.LittleEndian.PutUint64(data[:], e[0])
	binary.LittleEndian.PutUint64(data[8:], e[1])
	_ = z.UnmarshalBinary(data[:]) // a back end gets only values that are in range
	return z
}

func toElem(x fp128.Fp) field.Elem {
	data, _ := x.MarshalBinary() // it cannot fail
	return field.Elem{binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[8:])}
}

func add(x, y fp128.Fp) (z fp128.Fp) {
	z.Add(&x, &y)
	return z
}

func sub(x, y fp128.Fp) (z fp128.Fp) {
	z.Sub(&x, &y)
	return z
}

func mul(x, y fp128.Fp) (z fp128.Fp) {
	z.Mul(&x, &y)
	return z
}
