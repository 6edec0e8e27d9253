package dsdcled

import (
	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/schemes/masked"
)

// elimination is Theorem 5, corrected. For a monomial with e positions and a set
// T of them,
//
//	c({}) = 1
//	c(T)  = - sum over proper subsets U of T of c(U) * product over T\U of (-a_|U|)
//	S_j   = sum over |T| = j of c(T) * product outside T of (m - a_j)
//	m_1 ... m_e = S_0 + ... + S_(e-1) + c(all positions)
//
// Server j answers S_j, and the client computes the last term.
func elimination(d int) masked.Spec {
	answer := func(j int, held []masked.Value) (f masked.Formula) {
		for e := j + 1; e <= d; e++ {
			f = f.Plus(c(j, held, power{held[j], e - j}))
		}
		return f
	}
	client := func(a []masked.Value) (f masked.Formula) {
		for e := range d + 1 {
			f = f.Plus(c(e, a))
		}
		return f
	}
	return manyServers(d, answer, client)
}

// c returns the sum of c(T) over all sets T of t positions. The positions outside T take their
// values from others.
func c(t int, a []masked.Value, others ...power) (f masked.Formula) {
	if t == 0 {
		return mixed(others)
	}
	for u := range t {
		f = f.Minus(c(u, a, append([]power{{a[u].Times(-1), t - u}}, others...)...))
	}
	return f
}

// A power is a value together with the number of a monomial's positions that take that value.
type power struct {
	value masked.Value
	count int
}

// mixed returns a sum over the program's monomials of degree e, where e is the total of the
// counts, and over all ways to divide their e positions among the powers. Each summand is the
// monomial's coefficient times the values at its positions.
//
// That sum is the coefficient of t_1^count_1 t_2^count_2 ... in the part of
// degree e at t_1 x_1 + t_2 x_2 + ..., and a finite difference extracts it from
// whole evaluations of that part, which the fast kernels can do.
func mixed(powers []power) masked.Formula {
	degree := 0
	for _, p := range powers {
		degree += p.count
	}
	var difference func(at masked.Value, divisor int, rest []power) masked.Formula
	difference = func(at masked.Value, divisor int, rest []power) (f masked.Formula) {
		if len(rest) == 0 {
			return masked.Part(degree, at).Over(divisor)
		}
		p := rest[0]
		for k := 0; k <= p.count; k++ {
			factor := formula.Sign(p.count-k) * formula.Factorial(k) * formula.Factorial(p.count-k)
			f = f.Plus(difference(at.Plus(p.value.Times(k)), divisor*factor, rest[1:]))
		}
		return f
	}
	return difference(masked.Value{}, 1, powers)
}
