package masked

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/schemes/poly"
)

// A Formula is a weighted sum of parts of the program, each evaluated at a [Value]. A part is
// all the terms of one degree. The zero Formula is 0.
//
// Evaluations of one part at several multiples of one Value are merged, and cost as much as one.
type Formula struct {
	terms  formula.Formula
	origin origin
}

// F returns the whole program, evaluated at x.
func F(x Value) Formula {
	f := Formula{origin: x.origin}
	for degree := range poly.MaxDegree + 1 {
		f.terms = append(f.terms, term(degree, x, Value{}))
	}
	return f
}

// L returns the linear part of the program at x.
func L(x Value) Formula { return Part(1, x) }

// Q returns the quadratic part of the program at x.
func Q(x Value) Formula { return Part(2, x) }

// Part returns the terms of the program that have exactly the given degree, at x.
// Degree 0 is the constant.
func Part(degree int, x Value) Formula {
	if degree < 0 || degree > poly.MaxDegree {
		return Formula{origin: origin{err: fmt.Errorf("uses Part(%d, ...), but degrees run from 0 to %d", degree, poly.MaxDegree)}}
	}
	return Formula{formula.Formula{term(degree, x, Value{})}, x.origin}
}

// Cross returns the sum of alpha_ij (x_i y_j + y_i x_j) over the quadratic terms,
// which is Q(x+y) - Q(x) - Q(y) for the price of two evaluations.
func Cross(x, y Value) Formula {
	f := Formula{origin: x.origin.join(y.origin)}
	if !x.isZero() && !y.isZero() { // the result is 0, but a Term would read With = 0 as unset
		f.terms = formula.Formula{term(2, y, x), term(2, x, y)}
	}
	return f
}

func term(degree int, at, with Value) formula.Term {
	return formula.Term{Weight: big.NewRat(1, 1), Degree: degree, At: at.multiples, With: with.multiples}
}

// Plus returns f + g.
func (f Formula) Plus(g Formula) Formula {
	return Formula{f.terms.Plus(g.terms), f.origin.join(g.origin)}
}

// Minus returns f - g.
func (f Formula) Minus(g Formula) Formula { return f.Plus(g.Times(-1)) }

// Times returns k f.
func (f Formula) Times(k int) Formula {
	return Formula{f.terms.Times(big.NewRat(int64(k), 1)), f.origin}
}

// Over returns f divided by k in the field.
func (f Formula) Over(k int) Formula {
	if k == 0 {
		return Formula{origin: f.origin.join(origin{err: errors.New("divides by 0")})}
	}
	return Formula{f.terms.Times(big.NewRat(1, int64(k))), f.origin}
}
