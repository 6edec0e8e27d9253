// Package shamir evaluates degree d by Shamir sharing, and is private against t servers together.
//
// Server j holds the point c(j) of a random curve of degree t through the message, and answers with the
// program at what it holds. The answers lie on a polynomial of degree dt, which the client
// interpolates at 0. It needs no key and never evaluates the program, at the
// price of more servers than the paper's schemes.
package shamir

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// New is [NewAgainst] one server.
func New(f field.Field, d int) (schemes.Scheme, error) { return NewAgainst(f, d, 1) }

// NewAgainst returns the scheme for degree d that is private against t servers together. It has
// dt + 1 servers, of at most 16.
func NewAgainst(f field.Field, d, t int) (schemes.Scheme, error) { return build("shamir", f, d, t, 0) }

// NewVerifiable is [NewAgainst] with t more servers. The client rejects answers that do not lie on one
// polynomial of degree dt. The honest ones fix that polynomial, so up to t liars are always caught,
// though not named.
func NewVerifiable(f field.Field, d, t int) (schemes.Scheme, error) {
	return build("vshamir", f, d, t, t)
}

func build(name string, f field.Field, d, t, spare int) (schemes.Scheme, error) {
	if err := check.Degree(name, d, poly.MaxDegree); err != nil {
		return nil, err
	}
	needed := d*t + 1
	spec, err := engine.OnCurve(name, f, d, t, needed+spare)
	if err != nil {
		return nil, err
	}
	spec.Random = true
	if spare > 0 {
		spec.AnswerDegree = d * t
	}
	for j := 1; j <= needed; j++ {
		spec.Servers[j-1].Weight = formula.Sign(j+1) * formula.Binomial(needed, j) // Lagrange's, from 1..needed to 0
	}
	s, err := engine.New(name, f, spec)
	if err != nil {
		return nil, err
	}
	return s, nil
}
