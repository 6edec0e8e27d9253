package bgv_test

import (
	"fmt"

	"example.com/dcled/baseline/bgv"
	"example.com/dcled/field"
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
	s := bgv.New()
	client := must(s.KeyGen())
	labels := must(schemes.NewLabels("width", "height"))
	stored := must(client.Encrypt(labels, []field.Elem{field.Uint64(300), field.Uint64(400)}))[0]

	area := must(s.Prepare(must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build()), labels))
	result := must(client.Decrypt(area, []schemes.Answer{must(s.Eval(area, stored))}))
	fmt.Println("120000 mod", s.Info().Modulus, "is", result)
	// Output: 120000 mod 65537 is 54463
}
