package dced_test

import (
	"fmt"

	"example.com/dcled/baseline/dced"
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
	s := must(dced.NewPaillier(u128.New(), dced.Options{Bits: 1024})) // a small key, to be quick
	client := must(s.KeyGen())
	labels := must(schemes.NewLabels("price", "quantity"))
	shares := must(client.Encrypt(labels, []field.Elem{field.Uint64(6), field.Uint64(7)}))

	product := must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build())
	p := must(s.Prepare(product, labels))
	answers := []schemes.Answer{must(s.Eval(p, shares[0])), must(s.Eval(p, shares[1]))}
	extra := s.Info().Fingerprint
	fmt.Println(must(client.Decrypt(p, answers)), "from", len(answers[0])-extra, "and", len(answers[1])-extra, "bytes")
	// Output: 42 from 256 and 16 bytes
}
