package catalog_test

import (
	"slices"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
)

func TestKnownValuesOfShapes(t *testing.T) {
	var x []field.Elem // two rows, in which column c has 2c + 1 and 2c + 2
	for i := range 40 {
		x = append(x, field.Uint64(uint64(i+1)))
	}
	values := func(name string, n, degree int) (values []uint64) {
		for _, f := range must(must(catalog.Builtin().Shape(name)).New(n, degree, func(int) field.Elem { return field.Uint64(1) })) {
			values = append(values, must(f.Eval(field.P128(), x[:n]))[0])
		}
		return values
	}
	if got := slices.Concat(values("dense", 2, 2), values("squares", 3, 3)); !slices.Equal(got, []uint64{1 + 1 + 2 + 1 + 2 + 4, 1 + 8 + 27}) {
		t.Errorf("got %v", got)
	}
	if got := values("covariance", 40, 2); len(got) != 210 || got[0] != 1+4 || got[1] != 1*3+2*4 || got[20] != 9+16 || got[209] != 39*39+40*40 {
		t.Errorf("got %v", got)
	}
}
