// Package dcled is 2S-DCLED (section 3 of the paper): quadratic polynomials on
// two servers, from a PRF alone.
//
// With masks a and b derived from a message's label, server 1 holds (m-a, a-b)
// and server 2 holds (m-b, a). Each answers with one field element, and the
// client adds both to f(b). The servers are trusted to answer correctly;
// [example.com/dcled/schemes/vdcled] checks that they did.
package dcled

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/masked"
)

// New returns 2S-DCLED over f.
func New(f field.Field) schemes.Scheme {
	s, err := masked.New("dcled", f, Spec())
	return engine.OrUnusable("dcled", s, err)
}

// Spec returns the formulas of section 3, in which
//
//	f(m) = C1 + C2 + f(b)
func Spec() masked.Spec {
	m, a, b := masked.Message(), masked.Mask(0), masked.Mask(1)
	return masked.Spec{
		Degree: 2,
		Masks:  2,
		Servers: []masked.Server{
			{Holds: []masked.Value{m.Minus(a), a.Minus(b)}, Answer: c1, Weight: 1},
			{Holds: []masked.Value{m.Minus(b), a}, Answer: c2, Weight: 1},
		},
		Client: masked.F(b),
	}
}

// c1 is C1 = Q(u) - Q(v), for u = m - a and v = a - b.
func c1(held []masked.Value) masked.Formula {
	u, v := held[0], held[1]
	return masked.Q(u).Minus(masked.Q(v))
}

// c2 is C2 = sum of alpha_ij (w_i a_j + a_i w_j) + L(w), for w = m - b.
func c2(held []masked.Value) masked.Formula {
	w, a := held[0], held[1]
	return masked.Cross(w, a).Plus(masked.L(w))
}
