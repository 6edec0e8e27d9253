package poly

import (
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/monomial"
)

// Dense returns the polynomial with every monomial of at most the given degree.
// Terms are numbered by degree and then in dictionary order; in two inputs that
// is 1, x0, x1, x0x0, x0x1, x1x1, x0x0x0 and so on.
//
// The coefficients are not stored, since there may be 50 million of them:
// coefficient(k) is called when term k is needed, from any goroutine, and must
// always return the same value.
func Dense(inputs, degree int, coefficient func(k int) field.Elem) (*Polynomial, error) {
	terms, err := DenseLen(inputs, degree)
	if err != nil {
		return nil, err
	}
	if coefficient == nil {
		return nil, errors.New("a dense polynomial needs a coefficient function")
	}
	return &Polynomial{inputs: inputs, degree: degree, terms: terms, coefficient: coefficient}, nil
}

// DenseLen returns the number of terms of a dense polynomial, or the error that
// [Dense] would return for its size.
func DenseLen(inputs, degree int) (int, error) {
	if err := checkInputs(inputs); err != nil {
		return 0, err
	}
	if err := checkDegree(degree); err != nil {
		return 0, err
	}
	terms := monomial.Count(inputs+1, degree)
	if terms > MaxTerms {
		return 0, fmt.Errorf("%w: a dense polynomial of degree %d in %d inputs is past the limit of %d terms",
			ErrSize, degree, inputs, MaxTerms)
	}
	return terms, nil
}

func (p *Polynomial) denseTerms(yield func(Term) bool) {
	k := 0
	for d := range p.degree + 1 {
		for inputs := range monomial.All(p.inputs, d) {
			if !yield(Term{p.coefficient(k), inputs}) {
				return
			}
			k++
		}
	}
}
