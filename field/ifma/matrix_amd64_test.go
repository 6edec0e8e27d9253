//go:build !purego

package ifma

import (
	"math/rand/v2"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
)

// The shapes have a last tile that is not full, an odd width, empty columns, and columns of more than one run.
func TestTransposedProduct(t *testing.T) {
	fast, err := New()
	if err != nil {
		t.Skip(err)
	}
	plain := u128.New()
	random := rand.New(rand.NewPCG(1, 2))
	for name, draw := range map[string]func() field.Elem{
		"random":   func() field.Elem { return field.Elem{random.Uint64(), random.Uint64N(1<<64 - 1)} },
		"greatest": func() field.Elem { return plain.Sub(field.Elem{}, field.Uint64(1)) },
	} {
		for _, size := range []struct{ rows, columns, first int }{{771, 771, 0}, {768, 40, 5}, {9001, 7, 0}} {
			shape := field.Shape{Columns: size.columns, Starts: make([]int, size.rows)}
			x := fast.NewVector(size.rows)
			for i := range size.rows {
				shape.Starts[i] = size.first + i*(size.columns-size.first)/size.rows
				x.Set(i, draw())
			}
			want := make([]field.Elem, size.columns)
			m := fast.NewMatrix(shape, func(i int, dst []field.Elem) {
				for k := range dst {
					dst[k] = draw()
					j := shape.Starts[i] + k
					want[j] = plain.Add(want[j], plain.Mul(dst[k], x.At(i)))
				}
			})
			got := fast.NewVector(size.columns)
			m.(interface{ MulTransposed(y, x field.Vector) }).MulTransposed(got, x)
			for j := range want {
				if got.At(j) != want[j] {
					t.Fatalf("%s entries, %v: column %d is %v, want %v", name, size, j, got.At(j), want[j])
				}
			}
		}
	}
}
