package oneshare_test

import (
	"fmt"

	"example.com/dcled/baseline/oneshare"
	"example.com/dcled/field/u128"
)

// It is used like any other scheme; see the example of package dcled.
func ExampleNew() {
	cubic, err := oneshare.New(u128.New(), 3)
	if err != nil {
		panic(err)
	}
	fmt.Println(cubic.Info().Servers, "servers")
	// Output: 3 servers
}
