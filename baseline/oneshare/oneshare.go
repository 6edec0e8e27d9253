// Package oneshare evaluates degree d on d servers that hold one value per input.
//
// With r derived from the label, server j holds m + j r and answers y_j, the
// program at what it holds. With f_d the program's part of degree d,
//
//	f(m) = sum over j of (-1)^(j+1) binomial(d, j) y_j + (-1)^d d! f_d(r)
//
// This is Shamir sharing with the client as the last server. Like the paper's
// schemes it is private against any one server, on half the storage and half the
// products at d = 2.
package oneshare

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/masked"
	"example.com/dcled/schemes/poly"
)

// New returns the scheme for degree d.
func New(f field.Field, d int) (schemes.Scheme, error) {
	const name = "oneshare"
	if err := check.Degree(name, d, poly.MaxDegree); err != nil {
		return nil, err
	}
	return masked.New(name, f, spec(d))
}

// NewVerifiable returns the scheme for degree d with tags as in 2S-VDCLED.
func NewVerifiable(f field.Field, d int) (schemes.Scheme, error) {
	const name = "voneshare"
	if err := check.Degree(name, d, poly.MaxDegree); err != nil {
		return nil, err
	}
	return masked.NewVerifiable(name, f, spec(d))
}

func spec(d int) masked.Spec {
	m, r := masked.Message(), masked.Mask(0)
	s := masked.Spec{Degree: d, Masks: 1, Client: masked.Part(d, r).Times(formula.Sign(d) * formula.Factorial(d))}
	for j := 1; j <= d; j++ {
		s.Servers = append(s.Servers, masked.Evaluates(m.Plus(r.Times(j)), formula.Sign(j+1)*formula.Binomial(d, j)))
	}
	return s
}
