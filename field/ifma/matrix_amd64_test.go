//go:build !purego

package ifma

import (
	"math/rand/v2"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
)

// A matrix of more than 16 MiB takes a loop of its own. The conformance suite reaches
// it only with equal entries, which would hide a wrong address.
func TestDistantMatrix(t *testing.T) {
	fast, err := New()
	if err != nil {
		t.Skip(err)
	}
	const n, vectors = 1501, 3
	shape := field.Shape{Columns: n, Starts: make([]int, n)}
	for i := range n {
		shape.Starts[i] = i
	}
	product := func(f field.Field) []field.Vector {
		random := rand.New(rand.NewPCG(1, 2))
		draw := func() field.Elem { return field.Elem{random.Uint64(), random.Uint64N(1<<64 - 1)} }
		m := f.NewMatrix(shape, func(_ int, dst []field.Elem) {
			for j := range dst {
				dst[j] = draw()
			}
		})
		xs, ys := make([]field.Vector, vectors), make([]field.Vector, vectors)
		for k := range xs {
			xs[k], ys[k] = f.NewVector(n), f.NewVector(n)
			for j := range n {
				xs[k].Set(j, draw())
			}
		}
		m.Mul(ys, xs)
		return ys
	}
	got, want := product(fast), product(u128.New())
	for k := range got {
		for i := range n {
			if got[k].At(i) != want[k].At(i) {
				t.Fatalf("row %d of product %d is %v, want %v", i, k, got[k].At(i), want[k].At(i))
			}
		}
	}
}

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
