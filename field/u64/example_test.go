package u64_test

import (
	"fmt"

	"example.com/dcled/field/u64"
)

func ExampleNew() {
	fmt.Println(u64.New().Modulus())
	// Output: 18446744073709551557
}
