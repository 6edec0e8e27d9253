package ifma_test

import (
	"fmt"

	"example.com/dcled/field/ifma"
	"example.com/dcled/field/u128"
)

func ExampleNew() {
	f, err := ifma.New()
	if err != nil {
		f = u128.New() // the same field, anywhere
	}
	fmt.Println(f.Modulus().Bits(), "bits")
	// Output: 128 bits
}
