//go:build !purego

package tiles_test

import (
	"math/rand/v2"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/avx2"
	"example.com/dcled/field/ifma"
	"example.com/dcled/field/u128"
)

// A matrix of more than 16 MiB takes a loop of its own. The conformance suite reaches
// it only with equal entries, which would hide a wrong address.
func TestDistantMatrix(t *testing.T) {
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
	want := product(u128.New())
	for name, open := range map[string]func() (field.Field, error){"avx2": avx2.New, "ifma": ifma.New} {
		t.Run(name, func(t *testing.T) {
			fast, err := open()
			if err != nil {
				t.Skip(err)
			}
			for k, got := range product(fast) {
				for i := range n {
					if got.At(i) != want[k].At(i) {
						t.Fatalf("row %d of product %d is %v, want %v", i, k, got.At(i), want[k].At(i))
					}
				}
			}
		})
	}
}
