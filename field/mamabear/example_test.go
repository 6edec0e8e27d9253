package mamabear_test

import (
	"fmt"

	"example.com/dcled/field/mamabear"
)

func ExampleNew() {
	fmt.Println(mamabear.New().Modulus().Bits(), "bits")
	// Output: 49 bits
}
