package workload

import (
	"slices"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestTermBytesAreThoseOfTheEncoding(t *testing.T) {
	const n = 40
	m := u128.New().Modulus()
	data := must(New(m, n, 1))
	header := len(must(schemes.EncodeProgram(m, must(poly.NewBuilder(n).Build()), data.Labels)))
	shapes := catalog.Builtin().Shapes
	for size, products := range map[Size]int{
		must(Sparse(n, 3, 7)): 7, must(Shaped(&shapes[0].New, n, 2)): n * (n + 1) / 2,
		must(Shaped(&shapes[1].New, n, 3)): n, must(Shaped(&shapes[2].New, n, 2)): 210 * 2,
	} {
		encoded := must(Encode(m, must(data.Sized(size, 0)), data.Labels))
		if got, want := size.TermBytes(m), int64(len(slices.Concat(encoded...))-len(encoded)*header); got != want || size.Products != products {
			t.Errorf("%+v: %d bytes, want %d and %d products", size, got, want, products)
		}
	}
}

func TestAShapeThatBreaksItsRulesIsRefused(t *testing.T) {
	one := func(f *poly.Polynomial) []*poly.Polynomial { return []*poly.Polynomial{f} }
	for want, programs := range map[string][]*poly.Polynomial{
		"no program":   nil,
		"no term":      one(must(poly.NewBuilder(3).Build())),
		"must have":    one(nil),
		"the 3 inputs": one(must(poly.NewBuilder(2).Build())),
		"of degree 3":  one(must(poly.NewBuilder(3).Add(field.Uint64(1), 0, 1, 2).Build())),
	} {
		entry := catalog.Shape{New: func(int, int, func(int) field.Elem) ([]*poly.Polynomial, error) { return programs, nil }}
		if _, err := Shaped(&entry.New, 3, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
