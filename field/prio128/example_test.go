package prio128_test

import (
	"fmt"

	"example.com/dcled/field/prio128"
)

func ExampleNew() {
	fmt.Println(prio128.New().Modulus())
	// Output: 340282366920938462946865773367900766209
}
