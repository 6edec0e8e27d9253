// Package printed evaluates 2S-DCLED and 2S-VDCLED as the paper prints them: one term at a time,
// with no product shared between terms. Keys, shares and answers are those of packages dcled and
// vdcled, which group the same sums by rows and so need fewer products:
//
//	products per quadratic term    as printed    by rows
//	2S-DCLED   Eval, Dec           6, 2          4, 1
//	2S-VDCLED  Eval, Dec           22, 8         8, 5
//
// The paper's code is not public, so this is our reading of what its Table 1 times. It is here to
// be held against that table, and must not be tuned.
package printed

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/vdcled"
)

// DCLED returns 2S-DCLED (section 3) over f.
func DCLED(f field.Field) schemes.Scheme {
	return engine.Spelled("dcled-printed", dcled.New(f), fOfB, c1, c2)
}

// VDCLED returns 2S-VDCLED (section 4) over f. Its formulas are the same. The servers run them on
// the lines y^(i,1) to y^(i,4) in place of u, v, w and a, and the client runs c1 and c2 on the
// values r_(i,1) to r_(i,4) to get R1 and R2.
func VDCLED(f field.Field) schemes.Scheme {
	return engine.Spelled("vdcled-printed", vdcled.New(f), fOfB, c1, c2)
}

const linear, quadratic = 1, 2

// c1 is the answer of server 1, which holds u = m - a and v = a - b:
//
//	C1 = sum of alpha_ij [u_i u_j - v_i v_j]
func c1(sum *prepared.Sum, f *prepared.Polynomial, s *prepared.Scratch, held []prepared.Point) {
	u, v := held[0], held[1]
	for t := range f.Terms(s, quadratic) {
		uu := t.Times(t.I(u), t.J(u))
		vv := t.Times(t.I(v), t.J(v))
		t.AddTo(sum, t.Minus(uu, vv))
	}
}

// c2 is the answer of server 2, which holds w = m - b and a:
//
//	C2 = sum of alpha_ij [w_i a_j + a_i w_j] + sum of beta_k w_k
func c2(sum *prepared.Sum, f *prepared.Polynomial, s *prepared.Scratch, held []prepared.Point) {
	w, a := held[0], held[1]
	for t := range f.Terms(s, quadratic) {
		wa := t.Times(t.I(w), t.J(a))
		aw := t.Times(t.I(a), t.J(w))
		t.AddTo(sum, t.Plus(wa, aw))
	}
	for t := range f.Terms(s, linear) {
		t.AddTo(sum, t.I(w))
	}
}

// fOfB is the client's part, from the masks a and b:
//
//	f(b) = gamma + sum of alpha_ij b_i b_j + sum of beta_k b_k
func fOfB(sum *prepared.Sum, f *prepared.Polynomial, s *prepared.Scratch, masks []prepared.Point) {
	b := masks[1]
	sum[0] = f.Constant
	for t := range f.Terms(s, quadratic) {
		t.AddTo(sum, t.Times(t.I(b), t.J(b)))
	}
	for t := range f.Terms(s, linear) {
		t.AddTo(sum, t.I(b))
	}
}
