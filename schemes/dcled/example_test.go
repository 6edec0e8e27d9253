package dcled_test

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/poly"
)

func Example() {
	scheme := dcled.New(u128.New())

	// The client encrypts, and sends shares[0] to server 1 and shares[1] to server 2.
	client := must(scheme.KeyGen())
	labels := must(schemes.NewLabels("width", "height"))
	shares := must(client.Encrypt(labels, []field.Elem{field.Uint64(6), field.Uint64(7)}))

	// Each server evaluates the public program, width * height, on its own shares.
	area := must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build())
	program := must(scheme.Prepare(area, labels))
	answers := []schemes.Answer{must(scheme.Eval(program, shares[0])), must(scheme.Eval(program, shares[1]))}

	fmt.Println(must(client.Decrypt(program, answers)))
	// Output: 42
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
