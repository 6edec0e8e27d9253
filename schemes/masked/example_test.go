package masked_test

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/masked"
	"example.com/dcled/schemes/poly"
)

// Two servers hold m - r and m - 2r, and f(m) = 2 f(m-r) - f(m-2r) + 2 Q(r).
func Example() {
	m, r := masked.Message(), masked.Mask(0)
	scheme := must(masked.New("mirror", u128.New(), masked.Spec{
		Degree:  2,
		Masks:   1,
		Servers: []masked.Server{masked.Evaluates(m.Minus(r), 2), masked.Evaluates(m.Minus(r.Times(2)), -1)},
		Client:  masked.Q(r).Times(2),
	}))

	client, labels := must(scheme.KeyGen()), must(schemes.NewLabels("width", "height"))
	shares := must(client.Encrypt(labels, []field.Elem{field.Uint64(6), field.Uint64(7)}))
	area := must(scheme.Prepare(must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build()), labels))
	answers := []schemes.Answer{must(scheme.Eval(area, shares[0])), must(scheme.Eval(area, shares[1]))}
	fmt.Println(client.Decrypt(area, answers))
	// Output: 42 <nil>
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
