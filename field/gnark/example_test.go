package gnark_test

import (
	"fmt"

	"github.com/consensys/gnark-crypto/field/babybear"

	"example.com/dcled/field"
	"example.com/dcled/field/gnark"
)

func ExampleNew() {
	f, err := gnark.New[babybear.Vector]("babybear")
	if err != nil {
		panic(err)
	}
	fmt.Println(f.Modulus(), f.Mul(field.Uint64(6), field.Uint64(7)))
	// Output: 2013265921 42
}
