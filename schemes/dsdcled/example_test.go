package dsdcled_test

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dsdcled"
	"example.com/dcled/schemes/poly"
)

// Three servers evaluate 3 x^2 + 4 without learning x, the 3 or the 4.
func Example_hiddenCoefficients() {
	f := must(poly.NewBuilder(1).Add(field.Uint64(3), 0, 0).Add(field.Uint64(4)).Build())
	hidden, coefficients, err := poly.Hide(f)
	if err != nil {
		panic(err)
	}
	scheme := must(dsdcled.NewVerifiable(u128.New(), hidden.Degree()))
	client := must(scheme.KeyGen())
	model := must(client.Encrypt(must(schemes.NewLabels("c0", "c1")), coefficients))
	data := must(client.Encrypt(must(schemes.NewLabels("x")), []field.Elem{field.Uint64(10)}))

	program := must(scheme.Prepare(hidden, must(schemes.NewLabels("x", "c0", "c1"))))
	var answers []schemes.Answer
	for j := range scheme.Info().Servers {
		answers = append(answers, must(scheme.Eval(program, model[j], data[j])))
	}
	fmt.Println(len(answers), "servers:", must(client.Decrypt(program, answers)))
	// Output: 3 servers: 304
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
