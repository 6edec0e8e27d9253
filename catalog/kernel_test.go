package catalog_test

import (
	"fmt"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
)

// BenchmarkKernel times the matrix product alone, for tuning a back end. Figures
// that are published come from dcled bench, which times whole operations.
func BenchmarkKernel(b *testing.B) {
	for _, f := range catalog.Builtin().Available() {
		for _, n := range []int{10, 100, 1000, 4000} {
			for _, vectors := range []int{1, 2, 4} {
				b.Run(fmt.Sprintf("backend=%s/n=%d/vectors=%d", f.Name(), n, vectors), func(b *testing.B) { kernel(b, f, n, vectors) })
			}
		}
	}
}

func kernel(b *testing.B, f field.Field, n, vectors int) {
	data := must(workload.New(f.Modulus(), n, 1))
	shape := field.Shape{Columns: n, Starts: make([]int, n)}
	xs, ys := make([]field.Vector, vectors), make([]field.Vector, vectors)
	for k := range xs {
		xs[k], ys[k] = f.NewVector(n), f.NewVector(n)
		for i, m := range data.Messages {
			shape.Starts[i] = i
			xs[k].Set(i, m)
		}
	}
	m := f.NewMatrix(shape, func(row int, dst []field.Elem) { copy(dst, data.Messages[row:]) })
	for b.Loop() {
		m.Mul(ys, xs)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*vectors*shape.Entries()), "ns/product")

	var want field.Elem // row i is the sum of the squares from i on
	for i := n - 1; i >= 0; i-- {
		if want = f.Add(want, f.Mul(data.Messages[i], data.Messages[i])); ys[vectors-1].At(i) != want {
			b.Fatalf("row %d is wrong", i)
		}
	}
}
