package bn254_test

import (
	"fmt"

	"example.com/dcled/field/bn254"
)

func ExampleNew() {
	fmt.Println(bn254.New().Modulus().Bits(), "bits")
	// Output: 254 bits
}
