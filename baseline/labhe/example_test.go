package labhe_test

import (
	"fmt"

	"example.com/dcled/baseline/labhe"
	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func Example() {
	s := must(labhe.New(u128.New(), labhe.Options{Bits: 1024})) // a small key, to be quick
	labels := must(schemes.NewLabels("side"))
	square := must(s.Prepare(must(poly.NewBuilder(1).Add(field.Uint64(1), 0, 0).Build()), labels))

	client := must(s.KeyGen())
	stored := must(client.Encrypt(labels, []field.Elem{field.Uint64(12)}))[0]
	fmt.Println(must(client.Decrypt(square, []schemes.Answer{must(s.Eval(square, stored))})))
	// Output: 144
}
