// Package model reads the models that "dcled run predict" applies, and expands
// them into polynomials. docs/your-data.md describes the file format.
package model

import (
	"math/big"

	"example.com/dcled/internal/data/values/decimal"
)

// A Model maps the inputs of one row to its outputs. It is either a polynomial
// or a network in which every layer but the last squares its sums.
type Model struct {
	Inputs  []string // the table's columns, by name or number
	Outputs []string

	terms  []Term
	layers []layer
}

// A Term is a coefficient times the inputs at the given positions.
type Term struct {
	Coefficient decimal.Number
	Inputs      []int
}

// A layer has one row for each unit: its weights, and then its bias.
type layer [][]decimal.Number

// Degree returns the highest degree of any term.
func (m *Model) Degree() int {
	if m.layers != nil {
		return 1 << (len(m.layers) - 1)
	}
	degree := 0
	for _, t := range m.terms {
		degree = max(degree, len(t.Inputs))
	}
	return degree
}

// Eval returns the outputs for the inputs x. It goes through a network layer by
// layer and shares nothing with [Model.Expand], so it can check results.
func (m *Model) Eval(x []*big.Rat) []*big.Rat {
	if m.layers == nil {
		sum := new(big.Rat)
		for _, t := range m.terms {
			product := t.Coefficient.Rat()
			for _, i := range t.Inputs {
				product.Mul(product, x[i])
			}
			sum.Add(sum, product)
		}
		return []*big.Rat{sum}
	}
	for depth, l := range m.layers {
		var sums []*big.Rat
		for _, unit := range l {
			sum := unit[len(x)].Rat()
			for i, input := range x {
				weight := unit[i].Rat()
				sum.Add(sum, weight.Mul(weight, input))
			}
			if depth < len(m.layers)-1 {
				sum.Mul(sum, sum)
			}
			sums = append(sums, sum)
		}
		x = sums
	}
	return x
}
