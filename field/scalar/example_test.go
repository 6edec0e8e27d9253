package scalar_test

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/field/scalar"
)

// The library here is Go's own integers, modulo 2^31 - 1.
func ExampleNew() {
	const p = 1<<31 - 1
	f, err := scalar.New("m31", scalar.Arithmetic[uint64]{
		Modulus:  field.Modulus{p},
		FromElem: func(e field.Elem) uint64 { return e[0] },
		ToElem:   field.Uint64,
		Add:      func(x, y uint64) uint64 { return (x + y) % p },
		Sub:      func(x, y uint64) uint64 { return (x + p - y) % p },
		Mul:      func(x, y uint64) uint64 { return x * y % p },
	})
	if err != nil {
		panic(err)
	}
	fmt.Println(field.Inv(f, field.Uint64(2)))
	// Output: 1073741824
}
