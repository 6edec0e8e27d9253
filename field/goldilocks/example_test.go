package goldilocks_test

import (
	"fmt"

	"example.com/dcled/field/goldilocks"
)

func ExampleNew() {
	fmt.Println(goldilocks.New().Modulus().Bits(), "bits")
	// Output: 64 bits
}
