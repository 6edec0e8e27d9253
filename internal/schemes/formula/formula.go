// Package formula is the algebra behind the notation of package masked: sums of
// the program's parts at combinations of numbered variables. It checks nothing.
// Package engine runs the result.
package formula

import (
	"math/big"

	"example.com/dcled/schemes/poly"
)

// Variables is enough for a message and one mask for each degree.
const Variables = poly.MaxDegree + 1

// A Value is an integer combination of variables, each of which stands for one number per input.
// The zero Value is 0.
type Value [Variables]int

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

// Plus returns f + g.
func (f Formula) Plus(g Formula) Formula { return append(f[:len(f):len(f)], g...) }

// Times returns k f.
func (f Formula) Times(k *big.Rat) Formula {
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
			k = 1
			at = t.At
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
