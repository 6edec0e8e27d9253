package catalanofiore

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
)

// A quadratic is a dense quadratic part as server 1 needs it. With T the triangle of its coefficients, its
// value at x is x . Tx, and its gradient is Tx plus the transpose of T times x. So Tx serves both.
type quadratic struct {
	triangle field.Matrix
	// A back end takes only triangles of one shape. The transpose has that shape once its rows and
	// its columns are reversed.
	reversed field.Matrix
}

// newQuadratic takes a polynomial whose coefficients have been checked.
func newQuadratic(ring field.Field, f codec.Polynomial) *quadratic {
	n := f.Inputs()
	shape := field.Shape{Columns: n, Starts: make([]int, n)}
	for i := range n {
		shape.Starts[i] = i
	}
	q := new(quadratic)
	q.triangle = ring.NewMatrix(shape, func(i int, row []field.Elem) {
		for k := range row {
			row[k] = f.Coefficient(productTerm(n, i, i+k))
		}
	})
	q.reversed = ring.NewMatrix(shape, func(r int, row []field.Elem) {
		j := n - 1 - r
		for k := range row {
			row[k] = f.Coefficient(productTerm(n, j-k, j))
		}
	})
	return q
}

// productTerm returns the number of the term x_i x_j of a dense polynomial in n inputs, for i <= j.
func productTerm(n, i, j int) int { return 1 + n + i*n - i*(i-1)/2 + j - i }

func (q *quadratic) at(ring field.Field, x field.Vector) (value field.Elem, gradient field.Vector) {
	n := x.Len()
	gradient = ring.NewVector(n)
	q.triangle.Mul([]field.Vector{gradient}, []field.Vector{x})
	gradient.AddDot(&value, x)

	reversedX := ring.NewVector(n)
	for i := range n {
		reversedX.Set(i, x.At(n-1-i))
	}
	rest := ring.NewVector(n)
	q.reversed.Mul([]field.Vector{rest}, []field.Vector{reversedX})
	for i := range n {
		gradient.Set(i, ring.Add(gradient.At(i), rest.At(n-1-i)))
	}
	return value, gradient
}
