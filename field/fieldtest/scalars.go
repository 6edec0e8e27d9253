package fieldtest

import (
	"math/big"

	"example.com/dcled/field"
)

// scalars tries pairs of values in each form, one by one and as vectors.
func (s *suite) scalars() {
	for _, s.form = range s.forms[:s.effort(4, len(s.forms))] {
		var xs, ys []field.Elem
		for _, a := range s.form.edges {
			for _, b := range s.form.edges {
				xs, ys = append(xs, a), append(ys, b)
			}
		}
		for range s.effort(300, 2000) {
			xs, ys = append(xs, s.patterned()), append(ys, s.patterned())
		}
		for range s.effort(30, 300) {
			a := s.draw()
			for _, b := range s.partners(a, s.edge()) {
				xs, ys = append(xs, a), append(ys, b)
			}
		}
		s.pairs(xs, ys)
	}
	for range s.effort(2, 20) {
		a := s.draw()
		if a != (field.Elem{}) && s.Mul(a, field.Inv(s.Field, a)) != field.Uint64(1) {
			failf("Inv(%v) is wrong", a)
		}
	}
}

// partners returns the second operands with which a sum, a difference and a product come to a given
// result. A final reduction goes wrong at the edges of the result, not of the operands.
func (s *suite) partners(a, result field.Elem) []field.Elem {
	partners := []field.Elem{s.want(sub, result, a), s.want(sub, a, result)}
	if inverse := new(big.Int).ModInverse(a.Big(), s.m.Big()); inverse != nil {
		partners = append(partners, s.want(mul, result, s.m.Reduce(inverse)))
	}
	return partners
}

// pairs puts each pair through every method that adds, subtracts or multiplies.
func (s *suite) pairs(xs, ys []field.Elem) {
	x, y := s.track(xs), s.track(ys)
	z := s.track(make([]field.Elem, len(xs)))
	for _, op := range operations {
		for i, a := range xs {
			z.want[i] = s.want(op, a, ys[i])
			if got := op.scalar(s.Field, a, ys[i]); got != z.want[i] {
				failf("%s(%v, %v) = %v, want %v", op.name, a, ys[i], got, z.want[i])
			}
		}
		op.vector(z.Vector, x.Vector, y.Vector)
		z.expect("Vector." + op.name)
	}
	// z holds the products now. The other kernels must arrive at them too.
	for i, product := range z.want {
		z.Slice(i, i+1).Scale(x.Slice(i, i+1), ys[i])
		sum := xs[i]
		x.Slice(i, i+1).AddDot(&sum, y.Slice(i, i+1))
		if want := s.want(add, xs[i], product); sum != want {
			failf("AddDot of %v and %v onto the first = %v, want %v", xs[i], ys[i], sum, want)
		}
	}
	z.expect("Scale of one element")
}
