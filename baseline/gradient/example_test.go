package gradient_test

import (
	"fmt"

	"example.com/dcled/baseline/gradient"
	"example.com/dcled/field/u128"
)

// It is used like any other scheme; see the example of package dcled.
func ExampleNew() {
	cubic, err := gradient.New(u128.New(), 3, 1)
	if err != nil {
		panic(err)
	}
	fmt.Println(cubic.Info().Servers, "servers")
	// Output: 2 servers
}
