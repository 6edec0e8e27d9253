package workload

import (
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/schemes/poly"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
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
		shape := func(n, _ int, _ func(int) field.Elem) ([]*poly.Polynomial, error) {
			if n != 3 {
				return nil, poly.ErrSize
			}
			return programs, nil
		}
		if _, err := Shaped(&shape, 3, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
