package adx_test

import (
	"fmt"

	"example.com/dcled/field/adx"
	"example.com/dcled/field/u128"
)

func ExampleNew() {
	f, err := adx.New()
	if err != nil {
		f = u128.New() // the same field, anywhere
	}
	fmt.Println(f.Modulus().Bits(), "bits")
	// Output: 128 bits
}
