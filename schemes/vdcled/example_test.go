package vdcled_test

import (
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/vdcled"
)

func Example() {
	scheme := vdcled.New(u128.New())
	client := must(scheme.KeyGen())
	side := must(schemes.NewLabels("side"))
	shares := must(client.Encrypt(side, []field.Elem{field.Uint64(12)}))
	square := must(scheme.Prepare(must(poly.NewBuilder(1).Add(field.Uint64(1), 0, 0).Build()), side))

	honest1, honest2 := must(scheme.Eval(square, shares[0])), must(scheme.Eval(square, shares[1]))
	fmt.Println(client.Decrypt(square, []schemes.Answer{honest1, honest2}))

	lazy2 := make(schemes.Answer, len(honest2))
	_, err := client.Decrypt(square, []schemes.Answer{honest1, lazy2})
	if blame, ok := errors.AsType[*schemes.AnswerError](err); ok {
		fmt.Println("server", blame.Server, "cheated")
	}
	// Output:
	// 144 <nil>
	// server 2 cheated
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
