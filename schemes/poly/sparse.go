package poly

import (
	"fmt"
	"slices"

	"example.com/dcled/field"
)

// A Builder collects the terms of a sparse polynomial. It remembers its first
// error and reports it from Build.
type Builder struct {
	p            Polynomial
	coefficients []field.Elem
	err          error
}

// NewBuilder starts the zero polynomial in the given number of inputs.
func NewBuilder(inputs int) *Builder {
	return &Builder{p: Polynomial{inputs: inputs, bounds: []int32{0}}, err: checkInputs(inputs)}
}

// Add adds coefficient times the inputs at the given positions, counted from 0
// and in any order. Terms with the same monomial add up.
func (b *Builder) Add(coefficient field.Elem, inputs ...int) *Builder {
	if b.err == nil {
		b.err = b.check(inputs)
	}
	if b.err != nil {
		return b
	}
	p := &b.p
	start := len(p.positions)
	for _, i := range inputs {
		p.positions = append(p.positions, int32(i))
	}
	slices.Sort(p.positions[start:])
	p.bounds = append(p.bounds, int32(len(p.positions)))
	p.degree = max(p.degree, len(inputs))
	p.terms++
	b.coefficients = append(b.coefficients, coefficient)
	return b
}

func (b *Builder) check(inputs []int) error {
	if b.p.terms == MaxTerms {
		return fmt.Errorf("%w: past the limit of %d terms", ErrSize, MaxTerms)
	}
	for _, i := range inputs {
		if i < 0 || i >= b.p.inputs {
			return fmt.Errorf("term %d uses input %d, but positions run from 0 to %d", b.p.terms, i, b.p.inputs-1)
		}
	}
	return checkDegree(len(inputs))
}

// Build returns the sum of the terms added so far.
func (b *Builder) Build() (*Polynomial, error) {
	if b.err != nil {
		return nil, b.err
	}
	if err := checkInputs(b.p.inputs); err != nil { // the zero Builder
		return nil, err
	}
	p, coefficients := b.p, b.coefficients
	p.coefficient = func(k int) field.Elem { return coefficients[k] }
	return &p, nil
}

func (p *Polynomial) sparseTerms(yield func(Term) bool) {
	inputs := make([]int, 0, p.degree)
	for k := range p.terms {
		inputs = inputs[:0]
		for _, i := range p.positions[p.bounds[k]:p.bounds[k+1]] {
			inputs = append(inputs, int(i))
		}
		if !yield(Term{p.coefficient(k), inputs}) {
			return
		}
	}
}
