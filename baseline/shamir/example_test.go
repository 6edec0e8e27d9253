package shamir_test

import (
	"fmt"

	"example.com/dcled/baseline/shamir"
	"example.com/dcled/field/u128"
)

// It is used like any other scheme; see the example of package dcled.
func ExampleNew() {
	cubic, err := shamir.New(u128.New(), 3)
	if err != nil {
		panic(err)
	}
	fmt.Println(cubic.Info().Servers, "servers")
	// Output: 4 servers
}
