// Package poly describes the polynomials that servers evaluate, independently of any scheme or
// back end. There are three kinds. A dense polynomial has every monomial up to its degree. A
// sparse one lists its terms, and its cost grows with their number. A sum over rows lists the
// terms of one row of a table.
package poly

import (
	"errors"
	"fmt"
	"iter"
	"math/big"

	"example.com/dcled/field"
)

// These are the limits on a polynomial. They are checked before anything is allocated.
const (
	MaxDegree = 8
	MaxInputs = 1 << 24
	MaxTerms  = 1 << 26 // enough for a dense quadratic polynomial in 11583 inputs
)

var (
	// ErrDegree is wrapped by errors about a degree that is out of range, for
	// this package or for a scheme.
	ErrDegree = errors.New("unsupported degree")

	// ErrSize is wrapped by errors about the number of inputs or terms.
	ErrSize = errors.New("unsupported size")
)

// A Term is a coefficient times the inputs at the given positions, counted from 0 and in
// ascending order. A repeated position is a power, and a term with no positions is a constant.
type Term struct {
	Coefficient field.Elem
	Inputs      []int
}

// A Polynomial is immutable and safe for concurrent use. [Dense], [Builder] and
// [SumOverRows] make them.
type Polynomial struct {
	inputs, degree, terms int
	coefficient           func(k int) field.Elem

	// Term k of a sparse polynomial has positions[bounds[k]:bounds[k+1]].
	// Both are nil in the other kinds.
	positions, bounds []int32

	rows *Rows // nil unless the polynomial is a sum over rows
}

// Inputs returns the number of variables.
func (p *Polynomial) Inputs() int { return p.inputs }

// Degree returns the highest degree of any term, even one with coefficient 0.
func (p *Polynomial) Degree() int { return p.degree }

// Len returns the number of terms.
func (p *Polynomial) Len() int { return p.terms }

// IsDense reports whether p came from [Dense].
func (p *Polynomial) IsDense() bool { return p.bounds == nil && p.rows == nil }

// Coefficient returns the coefficient of term k in the order of [Polynomial.Terms].
func (p *Polynomial) Coefficient(k int) field.Elem { return p.coefficient(k) }

// CopyCoefficients fills dst with the coefficients from term first on, such as a row of a matrix.
// It is faster than [Polynomial.Coefficient], which copies each element twice more.
func (p *Polynomial) CopyCoefficients(dst []field.Elem, first int) {
	for j := range dst {
		dst[j] = p.coefficient(first + j)
	}
}

// Terms yields every term. It reuses the slice Term.Inputs, which is therefore valid only until
// the next term.
func (p *Polynomial) Terms() iter.Seq[Term] {
	switch {
	case p.rows != nil:
		return p.rows.terms
	case p.IsDense():
		return p.denseTerms
	}
	return p.sparseTerms
}

// Eval returns p(x) mod m. It works term by term in math/big and shares no code
// with the back ends, which makes it the reference that results are checked against.
func (p *Polynomial) Eval(m field.Modulus, x []field.Elem) (field.Elem, error) {
	if err := p.check(); err != nil {
		return field.Elem{}, err
	}
	if field.Elem(m) == (field.Elem{}) {
		return field.Elem{}, errors.New("the modulus is 0")
	}
	if len(x) != p.inputs {
		return field.Elem{}, fmt.Errorf("%w: %d values for a polynomial in %d inputs", ErrSize, len(x), p.inputs)
	}
	values := make([]*big.Int, len(x))
	for i, e := range x {
		values[i] = e.Big()
	}
	var buf [32]byte
	widest := field.Modulus{3: 1<<64 - 1}
	sum, product, next := new(big.Int), new(big.Int), new(big.Int)
	for t := range p.Terms() {
		product.SetBytes(widest.Append(buf[:0], t.Coefficient))
		for _, i := range t.Inputs {
			product, next = next.Mul(product, values[i]), product
		}
		sum.Add(sum, product)
	}
	return m.Reduce(sum), nil
}

// Hide turns the coefficients of p into inputs, so that they can be encrypted
// like data. The new polynomial takes the inputs of p and then the returned
// values, and its degree is one higher. It still shows which monomials p has.
func Hide(p *Polynomial) (*Polynomial, []field.Elem, error) {
	if err := p.check(); err != nil {
		return nil, nil, err
	}
	if err := checkDegree(p.degree + 1); err != nil {
		return nil, nil, fmt.Errorf("hiding coefficients: %w", err)
	}
	if err := checkInputs(p.inputs + p.terms); err != nil {
		return nil, nil, fmt.Errorf("hiding coefficients: %w", err)
	}
	b := NewBuilder(p.inputs + p.terms)
	coefficients := make([]field.Elem, 0, p.terms)
	var inputs []int
	for t := range p.Terms() {
		inputs = append(append(inputs[:0], t.Inputs...), p.inputs+len(coefficients))
		b.Add(field.Uint64(1), inputs...)
		coefficients = append(coefficients, t.Coefficient)
	}
	hidden, err := b.Build()
	return hidden, coefficients, err
}

// check refuses a nil or zero Polynomial.
func (p *Polynomial) check() error {
	if p == nil || p.inputs == 0 {
		return errors.New("no polynomial given")
	}
	return nil
}

func checkInputs(n int) error {
	if n < 1 || n > MaxInputs {
		return fmt.Errorf("%w: %d inputs; the number must be from 1 to %d", ErrSize, n, MaxInputs)
	}
	return nil
}

func checkDegree(d int) error {
	if d < 0 || d > MaxDegree {
		return fmt.Errorf("%w %d: the limit is %d", ErrDegree, d, MaxDegree)
	}
	return nil
}
