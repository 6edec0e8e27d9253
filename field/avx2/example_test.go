package avx2_test

import (
	"fmt"

	"example.com/dcled/field/avx2"
	"example.com/dcled/field/u128"
)

func ExampleNew() {
	f, err := avx2.New()
	if err != nil {
		f = u128.New() // the same field, anywhere
	}
	fmt.Println(f.Modulus().Bits(), "bits")
	// Output: 128 bits
}
