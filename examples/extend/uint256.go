package main

import (
	"github.com/holiman/uint256"

	"example.com/dcled/field"
	"example.com/dcled/field/scalar"
)

// newUint256 returns the back end. A uint256.Int has the layout of a field.Elem.
func newUint256() (field.Field, error) {
	p := &uint256.Int{1<<64 - 19, 1<<64 - 1, 1<<64 - 1, 1<<63 - 1} // 2^255 - 19
	reciprocal := uint256.Reciprocal(p)
	return scalar.New("uint256", scalar.Arithmetic[uint256.Int]{
		Modulus:  field.Modulus(*p),
		FromElem: func(e field.Elem) uint256.Int { return uint256.Int(e) },
		ToElem:   func(x uint256.Int) field.Elem { return field.Elem(x) },
		Add: func(x, y uint256.Int) uint256.Int {
			return *x.AddMod(&x, &y, p)
		},
		Sub: func(x, y uint256.Int) uint256.Int {
			return *x.AddMod(&x, y.Sub(p, &y), p)
		},
		Mul: func(x, y uint256.Int) uint256.Int {
			return *x.MulModWithReciprocal(&x, &y, p, &reciprocal)
		},
	})
}
