package prepared

import (
	"iter"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/steps"
)

// List is [Prepare] without any grouping: whatever its kind, the polynomial is kept as a list of
// terms, which [Polynomial.Terms] yields.
func List(f field.Field, p codec.Polynomial) (*Polynomial, error) {
	return prepare(f, &source{p: p, listed: true})
}

// Terms is a chunk of terms of one degree. Its methods do the same step for every term of the
// chunk, so a formula for one term can be written down as it is, and costs one call per step.
type Terms struct {
	chunk
	scratch *Scratch
}

// Terms yields the terms of one degree of a polynomial from [List]. The points that a chunk's
// methods return are valid until the next chunk.
func (p *Polynomial) Terms(s *Scratch, degree int) iter.Seq[Terms] {
	return func(yield func(Terms) bool) {
		chunks, _ := p.parts[degree].(sparse) // none if no term has this degree
		mark := s.Mark()
		steps.Begin()
		for _, c := range chunks {
			more := yield(Terms{c, s})
			s.Release(mark)
			steps.Done(c.coefficients[0].Len())
			if !more {
				return
			}
		}
	}
}

// I returns x_i, where i is the first input of each term.
func (t Terms) I(x Point) Point { return t.scratch.Gather(x, t.positions[0]) }

// J returns x_j, where j is the second input of each term.
func (t Terms) J(x Point) Point { return t.scratch.Gather(x, t.positions[1]) }

// Times returns x y. That is one product of numbers, or four for two lines.
func (t Terms) Times(x, y Point) Point { return t.scratch.mul(x, y) }

// Plus returns x + y, in the memory of x.
func (Terms) Plus(x, y Point) Point {
	for k := range x {
		x[k].Add(x[k], y[k])
	}
	return x
}

// Minus returns x - y, in the memory of x.
func (Terms) Minus(x, y Point) Point {
	for k := range x {
		x[k].Sub(x[k], y[k])
	}
	return x
}

// AddTo multiplies x by each term's coefficient, and adds the products to sum.
func (t Terms) AddTo(sum *Sum, x Point) { addDot(sum, t.coefficients, x) }
