package prepared

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/monomial"
	"example.com/dcled/schemes/poly"
)

// A term of a list costs about this many entries of a matrix; see BenchmarkBuiltPolynomial. Back ends that
// reduce after every product save only the second product. For the others this is the cost in portable Go.
// On vector instructions it is over 20, but a matrix at that density would take ten times the memory of the list.
const (
	listCost       = 2
	kernelListCost = 5
)

// MatrixEntries returns the most entries that a matrix has in the place of so many terms of one
// degree, on any back end. It is 0 if they stay a list.
func MatrixEntries(inputs, degree, terms int) int {
	return entriesIfCheaper(kernelListCost, inputs, degree, terms)
}

func entriesIfCheaper(cost, inputs, degree, terms int) int {
	entries := monomial.Count(inputs, degree)
	if degree < 2 || entries > min(cost*terms, poly.MaxTerms) {
		return 0
	}
	return entries
}

// A collected is the terms of one degree of a sparse polynomial, on their way into a matrix.
type collected struct {
	coefficients []field.Elem // in dictionary order
	from         [][]int      // from[k][i] is monomial.From for the last degree-k factors and input i
}

// collect returns nil if the terms are faster as a list. A point has n entries.
func (p *Polynomial) collect(src *source, n, degree, terms int) *collected {
	cost := listCost
	if _, hasKernels := p.field.(field.Decoder); hasKernels {
		cost = kernelListCost
	}
	// For one evaluation, making the matrix would cost more than it saves.
	if src.listed || src.once || entriesIfCheaper(cost, src.p.Inputs(), degree, terms) == 0 {
		return nil
	}
	c := &collected{make([]field.Elem, monomial.Count(n, degree)), make([][]int, degree)}
	for k := range c.from {
		for i := range n {
			c.from[k] = append(c.from[k], monomial.From(n, degree-k, i))
		}
	}
	return c
}

// add takes a term's ascending inputs, and the position of each input in a point.
func (c *collected) add(f field.Field, coefficient field.Elem, inputs []int, positions []int32) {
	rank := 0
	previous := int32(0)
	for k, i := range inputs {
		rank += c.from[k][positions[i]] - c.from[k][previous]
		previous = positions[i]
	}
	c.coefficients[rank] = f.Add(c.coefficients[rank], coefficient)
}

func (c *collected) layOut(f field.Field, src *source) part {
	m, shape, offsets := newNested(len(c.from[0]), len(c.from), 0)
	m.matrix = f.NewMatrix(shape, func(i int, dst []field.Elem) { copy(dst, c.coefficients[offsets[i]:]) })
	if len(c.from) <= src.gradient {
		m.transpose(f, shape, offsets, func(k int) field.Elem { return c.coefficients[k] })
	}
	return m
}
