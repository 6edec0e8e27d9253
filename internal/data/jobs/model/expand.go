package model

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/schemes/monomial"
)

// Limits of a model.
const (
	MaxInputs   = 1000
	MaxTerms    = 100_000   // over all outputs, once expanded
	MaxProducts = 5_000_000 // that expanding a network takes

	// maxWeightBits is the width of the widest field.
	maxWeightBits = 256
)

// checkNetwork refuses a network that is too large to expand.
func (m *Model) checkNetwork() error {
	terms := len(m.Inputs) + 1 // in each input of a layer
	products := 0
	for depth, l := range m.layers {
		products += len(l) * len(l[0]) * terms
		if depth < len(m.layers)-1 {
			products += len(l) * terms * (terms + 1) / 2
			terms = monomial.Count(len(m.Inputs)+1, 2<<depth)
		}
		if terms*len(m.Outputs) > MaxTerms {
			return fmt.Errorf("the network expands to more than the limit of %d terms; use fewer inputs, outputs or hidden layers", MaxTerms)
		}
		exp := l.exp()
		for _, unit := range l {
			for _, weight := range unit {
				if weight.Scaled(new(big.Int), exp).BitLen() > maxWeightBits {
					return fmt.Errorf("layer %d: at %d decimals its numbers are wider than any field; round them", depth+1, -exp)
				}
			}
		}
	}
	if products > MaxProducts {
		return fmt.Errorf("expanding the network takes %d products, past the limit of %d; use fewer inputs or units", products, MaxProducts)
	}
	return nil
}

// exp returns the power of ten, at most 0, that makes all of l whole.
func (l layer) exp() (exp int) {
	for _, unit := range l {
		for _, weight := range unit {
			exp = min(exp, weight.Exp())
		}
	}
	return exp
}

// A power is a product of up to four inputs. It lists their positions, counted from 1,
// in ascending order, and is padded with zeros at the front.
type power [4]uint16

// A sum is a polynomial with whole coefficients.
type sum map[power]*big.Int

func (s sum) add(p power, x *big.Int) {
	if c := s[p]; c != nil {
		c.Add(c, x)
	} else {
		s[p] = new(big.Int).Set(x)
	}
}

// square needs a sum of degree at most 2.
func (s sum) square() sum {
	out := make(sum)
	product := new(big.Int)
	powers := slices.Collect(maps.Keys(s))
	for i, p := range powers {
		for _, q := range powers[i:] {
			product.Mul(s[p], s[q])
			if p != q {
				product.Lsh(product, 1)
			}
			pq := power{p[2], p[3], q[2], q[3]}
			slices.Sort(pq[:])
			out.add(pq, product)
		}
	}
	return out
}

// Expand returns the terms of each output. A network keeps the terms whose
// coefficient is 0, so that its shape says nothing of its weights.
func (m *Model) Expand() [][]Term {
	if m.layers == nil {
		return [][]Term{m.terms}
	}
	var values []sum // each times 10^exp
	exp := 0
	for i := range m.Inputs {
		values = append(values, sum{power{3: uint16(i + 1)}: big.NewInt(1)})
	}
	for depth, l := range m.layers {
		one := sum{power{}: decimal.Rat(big.NewInt(1), -exp).Num()}
		values = l.apply(append(values, one))
		exp += l.exp()
		if depth < len(m.layers)-1 {
			for i, v := range values {
				values[i] = v.square()
			}
			exp *= 2
		}
	}
	outputs := make([][]Term, len(values))
	for i, v := range values {
		outputs[i] = v.terms(exp)
	}
	return outputs
}

// apply returns each unit's weighted sum of the inputs, over 10^l.exp().
func (l layer) apply(inputs []sum) []sum {
	exp := l.exp()
	weight := new(big.Int)
	product := new(big.Int)
	out := make([]sum, len(l))
	for u, unit := range l {
		out[u] = make(sum)
		for i, input := range inputs {
			unit[i].Scaled(weight, exp)
			for p, c := range input {
				out[u].add(p, product.Mul(weight, c))
			}
		}
	}
	return out
}

func (s sum) terms(exp int) (terms []Term) {
	for _, p := range slices.SortedFunc(maps.Keys(s), func(p, q power) int { return slices.Compare(p[:], q[:]) }) {
		t := Term{Coefficient: decimal.New(s[p], exp)}
		for _, input := range p {
			if input != 0 {
				t.Inputs = append(t.Inputs, int(input)-1)
			}
		}
		terms = append(terms, t)
	}
	return terms
}
