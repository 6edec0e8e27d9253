// Package formula is the notation that the schemes are written in. A scheme
// states what each server holds and answers as symbolic expressions; package
// masked runs them.
package formula

import (
	"math/big"

	"example.com/dcled/schemes/poly"
)

// A Value is an integer combination of variables, each of which stands for one
// number an input. The zero Value is 0.
type Value [poly.MaxDegree + 1]int

// Var returns variable i.
func Var(i int) (v Value) {
	v[i] = 1
	return v
}

// Plus returns v + w.
func (v Value) Plus(w Value) Value {
	for i := range v {
		v[i] += w[i]
	}
	return v
}

// Minus returns v - w.
func (v Value) Minus(w Value) Value { return v.Plus(w.Times(-1)) }

// Times returns k v.
func (v Value) Times(k int) Value {
	for i := range v {
		v[i] *= k
	}
	return v
}

// A Term is Weight times the program's part of one degree, evaluated at a Value.
type Term struct {
	Weight *big.Rat
	Degree int
	At     Value

	// With, unless it is 0, takes the place of At in the first factor of each
	// monomial. Only degree 2 has it.
	With Value
}

// A Formula is a sum of terms. The zero Formula is 0.
type Formula []Term

// Part returns the terms of the program that have exactly the given degree, at x.
func Part(degree int, x Value) Formula {
	return Formula{{Weight: big.NewRat(1, 1), Degree: degree, At: x}}
}

// L returns the linear part of the program at x.
func L(x Value) Formula { return Part(1, x) }

// Q returns the quadratic part of the program at x.
func Q(x Value) Formula { return Part(2, x) }

// F returns the whole program at x.
func F(x Value) (f Formula) {
	for degree := range poly.MaxDegree + 1 {
		f = append(f, Part(degree, x)...)
	}
	return f
}

// Cross returns the sum of alpha_ij (x_i y_j + y_i x_j) over the quadratic terms.
func Cross(x, y Value) Formula {
	f := Q(y).Plus(Q(x))
	f[0].With, f[1].With = x, y
	return f
}

// A Power is a value and the number of a monomial's positions that get it.
type Power struct {
	Value Value
	Count int
}

// Mixed returns the sum, over the program's monomials of degree e = the total
// count and over all ways to hand their e positions out among the powers, of the
// coefficient times the product of what the positions got.
//
// That sum is the coefficient of t_1^count_1 t_2^count_2 ... in the part of
// degree e at t_1 x_1 + t_2 x_2 + ..., and a finite difference extracts it from
// whole evaluations of that part, which the fast kernels can do.
func Mixed(powers ...Power) Formula {
	degree := 0
	for _, p := range powers {
		degree += p.Count
	}
	f := Part(degree, Value{})
	for _, p := range powers {
		var next Formula
		for k := 0; k <= p.Count; k++ {
			weight := big.NewRat(int64(Sign(p.Count-k)), int64(Factorial(k)*Factorial(p.Count-k)))
			for _, t := range f.scale(weight) {
				t.At = t.At.Plus(p.Value.Times(k))
				next = append(next, t)
			}
		}
		f = next
	}
	return f
}

// Plus returns f + g.
func (f Formula) Plus(g Formula) Formula { return append(f[:len(f):len(f)], g...) }

// Minus returns f - g.
func (f Formula) Minus(g Formula) Formula { return f.Plus(g.Times(-1)) }

// Times returns k f.
func (f Formula) Times(k int) Formula { return f.scale(big.NewRat(int64(k), 1)) }

func (f Formula) scale(k *big.Rat) Formula {
	scaled := make(Formula, len(f))
	for i, t := range f {
		t.Weight = new(big.Rat).Mul(t.Weight, k)
		scaled[i] = t
	}
	return scaled
}

// Simplify returns f with as few evaluations as it can find. A part of degree e
// at k x is k^e times that part at x, so multiples of one value merge.
func (f Formula) Simplify() Formula {
	type evaluation struct {
		degree   int
		at, with Value
	}
	var order []evaluation
	weights := map[evaluation]*big.Rat{}
	for _, t := range f {
		k, at := t.At.primitive()
		if t.Degree == 0 {
			at = Value{}
		} else if t.With != (Value{}) {
			k, at = 1, t.At
		}
		e := evaluation{t.Degree, at, t.With}
		if weights[e] == nil {
			weights[e] = new(big.Rat)
			order = append(order, e)
		}
		w := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(int64(k)), big.NewInt(int64(t.Degree)), nil))
		weights[e].Add(weights[e], w.Mul(w, t.Weight))
	}
	var simple Formula
	for _, e := range order {
		if weights[e].Sign() != 0 {
			simple = append(simple, Term{weights[e], e.degree, e.at, e.with})
		}
	}
	return simple
}

// primitive returns k and w with v = k w, where w has no common factor and its
// first non-zero entry is positive. For v = 0, k is 0.
func (v Value) primitive() (k int, w Value) {
	negative := false
	for _, c := range v {
		if k == 0 {
			negative = c < 0
		}
		for c = max(c, -c); c != 0; {
			k, c = c, k%c
		}
	}
	if k == 0 {
		return 0, v
	}
	if negative {
		k = -k
	}
	for i, c := range v {
		w[i] = c / k
	}
	return k, w
}

// Sign returns (-1)^k.
func Sign(k int) int { return 1 - 2*(k&1) }

// Factorial returns n!.
func Factorial(n int) int { return int(new(big.Int).MulRange(1, int64(n)).Int64()) }

// Binomial returns n choose k.
func Binomial(n, k int) int { return int(new(big.Int).Binomial(int64(n), int64(k)).Int64()) }
