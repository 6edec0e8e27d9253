package catalog_test

import (
	"slices"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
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

func TestTermBytesAreThoseOfTheEncoding(t *testing.T) {
	const n = 40
	m := field.P128()
	data := must(workload.New(m, n, 1))
	header := len(must(schemes.EncodeProgram(m, must(poly.NewBuilder(n).Build()), data.Labels)))
	shapes := catalog.Builtin().Shapes
	for size, products := range map[workload.Size]int{
		must(workload.Sparse(n, 3, 7)): 7, must(workload.Shaped(&shapes[0].New, n, 2)): n * (n + 1) / 2,
		must(workload.Shaped(&shapes[1].New, n, 3)): n, must(workload.Shaped(&shapes[2].New, n, 2)): 210 * 2,
	} {
		encoded := must(workload.Encode(m, must(data.Sized(size, 0)), data.Labels))
		if got, want := size.TermBytes(m), int64(len(slices.Concat(encoded...))-len(encoded)*header); got != want || size.Products != products {
			t.Errorf("%+v: %d bytes, want %d and %d products", size, got, want, products)
		}
	}
}
