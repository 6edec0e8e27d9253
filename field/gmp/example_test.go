package gmp_test

import (
	"fmt"

	"example.com/dcled/field/gmp"
	"example.com/dcled/field/u128"
)

func ExampleNew() {
	f, err := gmp.New()
	if err != nil {
		f = u128.New() // the same field, anywhere
	}
	fmt.Println(f.Modulus().Bits(), "bits")
	// Output: 128 bits
}
