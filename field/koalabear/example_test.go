package koalabear_test

import (
	"fmt"

	"example.com/dcled/field/koalabear"
)

func ExampleNew() {
	fmt.Println(koalabear.New().Modulus().Bits(), "bits")
	// Output: 31 bits
}
