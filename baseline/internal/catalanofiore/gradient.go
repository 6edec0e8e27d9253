package catalanofiore

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/monomial"
	"example.com/dcled/schemes/poly"
)

// maxEntries bounds a gradient's matrix. It admits every dense quadratic program,
// and cubic ones in up to 644 inputs.
const maxEntries = 1 << 27

func checkGradient(f *poly.Polynomial) error {
	if n := f.Inputs(); monomial.Count(n, f.Degree()-1) > maxEntries/n {
		return fmt.Errorf("%w: the gradient of a dense polynomial of degree %d in %d inputs is past the limit of %d coefficients",
			poly.ErrSize, f.Degree(), n, maxEntries)
	}
	return nil
}

// A gradient is the gradient of a dense part of degree 2 or 3, as one matrix. Row j is the
// derivative with respect to input j, with a column for each monomial one degree lower.
type gradient struct {
	degree int
	matrix field.Matrix
}

// newGradient takes a polynomial whose coefficients have been checked.
func newGradient(ring field.Field, f codec.Polynomial, degree int) *gradient {
	n := f.Inputs()
	// A monomial's rank is a sum over its factors: skipped[k][i] is what
	// input i contributes when it is factor k.
	skipped := make([][]int, degree)
	for k := range skipped {
		for i := range n {
			skipped[k] = append(skipped[k], monomial.From(n, degree-k, i)-monomial.From(n, degree-k-1, i))
		}
	}
	lower := monomial.Count(n+1, degree-1) // the terms of lower degrees come first

	shape := field.Shape{Columns: monomial.Count(n, degree-1), Starts: make([]int, n)}
	return &gradient{degree, ring.NewMatrix(shape, func(j int, row []field.Elem) {
		column := 0
		for rest := range monomial.All(n, degree-1) {
			// Find the term that is rest times input j, and its power of j.
			term, place, power := lower, 0, 1
			for k, i := range rest {
				if i > j {
					term += skipped[k+1][i]
					continue
				}
				term += skipped[k][i]
				place++
				if i == j {
					power++
				}
			}
			row[column] = f.Coefficient(term + skipped[place][j])
			if power > 1 {
				row[column] = ring.Mul(row[column], field.Uint64(uint64(power)))
			}
			column++
		}
	})}
}

func (g *gradient) at(ring field.Field, x field.Vector) field.Vector {
	n, monomials := x.Len(), x
	if g.degree == 3 {
		monomials = ring.NewVector(monomial.Count(n, 2))
		for i := range n {
			monomials.Slice(monomial.From(n, 2, i), monomial.From(n, 2, i+1)).Scale(x.Slice(i, n), x.At(i))
		}
	}
	y := ring.NewVector(n)
	g.matrix.Mul([]field.Vector{y}, []field.Vector{monomials})
	return y
}
