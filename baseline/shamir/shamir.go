// Package shamir evaluates degree d on d+1 servers by Shamir sharing.
//
// Server j holds the point m + j r of a random line and answers with the program
// at what it holds. The answers lie on a polynomial of degree d, which the client
// interpolates at 0. It needs no key and never evaluates the program, at the
// price of one more server than the paper's schemes.
package shamir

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
	const name = "shamir"
	if err := check.Degree(name, d, poly.MaxDegree); err != nil {
		return nil, err
	}
	m, r := masked.Message(), masked.Mask(0)
	spec := masked.Spec{Degree: d, Masks: 1, Random: true}
	for j := 1; j <= d+1; j++ {
		lagrange := formula.Sign(j+1) * formula.Binomial(d+1, j) // from the points 1..d+1 to 0
		spec.Servers = append(spec.Servers, masked.Evaluates(m.Plus(r.Times(j)), lagrange))
	}
	return masked.New(name, f, spec)
}
