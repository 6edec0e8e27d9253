package u128_test

import (
	"fmt"

	"example.com/dcled/field/u128"
)

func ExampleNew() {
	fmt.Println(u128.New().Modulus().Bits(), "bits")
	// Output: 128 bits
}
