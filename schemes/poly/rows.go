package poly

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/dcled/field"
)

// Rows describes a sum over rows: one small polynomial, added up over the rows of a
// table. In row r, counted from 0, its variable v is input First[v] + r.
type Rows struct {
	Each  *Polynomial // the polynomial of one row, which must come from a [Builder]
	First []int       // for each variable of Each, its input in row 0
	Count int         // the number of rows
}

// SumOverRows returns a polynomial in the given number of inputs that is stored, sent and
// prepared at the cost of one row. Otherwise it behaves like a sparse polynomial whose terms are
// those of the first row, then those of the second, and so on.
func SumOverRows(inputs int, r Rows) (*Polynomial, error) {
	if err := cmp.Or(checkInputs(inputs), r.Each.check()); err != nil {
		return nil, err
	}
	each := r.Each
	switch {
	case each.bounds == nil:
		return nil, errors.New("the polynomial of one row must come from a Builder")
	case len(r.First) != each.inputs:
		return nil, fmt.Errorf("%d first inputs for a row with %d variables", len(r.First), each.inputs)
	case r.Count < 1 || r.Count > inputs:
		return nil, fmt.Errorf("%w: %d rows; the number must be from 1 to the %d inputs", ErrSize, r.Count, inputs)
	case each.terms > MaxTerms/r.Count:
		return nil, fmt.Errorf("%w: %d rows of %d terms are past the limit of %d terms", ErrSize, r.Count, each.terms, MaxTerms)
	}
	for v, first := range r.First {
		if first < 0 || first > inputs-r.Count {
			return nil, fmt.Errorf("variable %d takes %d rows from input %d on, but positions run from 0 to %d", v, r.Count, first, inputs-1)
		}
	}
	r.First = slices.Clone(r.First)
	coefficient := func(k int) field.Elem { return each.coefficient(k % each.terms) }
	return &Polynomial{inputs: inputs, degree: each.degree, terms: r.Count * each.terms, coefficient: coefficient, rows: &r}, nil
}

// Rows returns what p was made from, if it came from [SumOverRows].
func (p *Polynomial) Rows() (r Rows, ok bool) {
	if p.rows == nil {
		return Rows{}, false
	}
	return Rows{p.rows.Each, slices.Clone(p.rows.First), p.rows.Count}, true
}

func (r *Rows) terms(yield func(Term) bool) {
	for row := range r.Count {
		for t := range r.Each.sparseTerms {
			for k, v := range t.Inputs {
				t.Inputs[k] = r.First[v] + row
			}
			if slices.Sort(t.Inputs); !yield(t) {
				return
			}
		}
	}
}
