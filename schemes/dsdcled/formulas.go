package dsdcled

import (
	"math/bits"

	"example.com/dcled/internal/schemes/engine"
	. "example.com/dcled/internal/schemes/formula" //nolint:revive,staticcheck // the formulas should read as printed
)

// Servers and masks are numbered from 0 in this file.

// manyServers is the stored data of section 5: server j holds m - a_j at index j,
// and a_k at every other index k.
func manyServers(d int, answer func(j int, held []Value) Formula, client func(a []Value) Formula) engine.Spec {
	a := make([]Value, d)
	for k := range a {
		a[k] = engine.Mask(k)
	}
	spec := engine.Spec{Degree: d, Masks: d, Client: client(a)}
	for j := range d {
		holds := append([]Value(nil), a...)
		holds[j] = engine.Message().Minus(a[j])
		spec.Servers = append(spec.Servers, engine.Server{
			Holds:  holds,
			Answer: func(held []Value) Formula { return answer(j, held) },
			Weight: 1,
		})
	}
	return spec
}

// Differences evaluates degree d on d servers. With a_S the sum of the masks of
// a set S of servers,
//
//	f(m) = sum over S != {} of (-1)^(|S|+1) f(m - a_S) + sum over S of (-1)^|S| f(-a_S)
//
// A server in S can compute the first kind of term and a server outside S the
// second, which leaves the client the one term f(-a_S) with S = all servers.
func Differences(d int) engine.Spec {
	inside, outside := spread(d)
	answer := func(j int, held []Value) (f Formula) {
		for _, s := range inside[j] {
			f = f.Minus(F(held[j].Minus(sum(held, s&^(1<<j)))).Times(sign(s)))
		}
		for _, s := range outside[j] {
			f = f.Plus(F(sum(held, s).Times(-1)).Times(sign(s)))
		}
		return f
	}
	all := uint(1)<<d - 1
	return manyServers(d, answer, func(a []Value) Formula { return F(sum(a, all).Times(-1)).Times(sign(all)) })
}

// spread gives each set to the least busy server inside it, and again to the
// least busy one outside it. Sets with few candidates go first, so that the
// others can even out the load. This assignment is part of the protocol.
func spread(d int) (inside, outside [][]uint) {
	inside, outside = make([][]uint, d), make([][]uint, d)
	leastBusy := func(candidates uint) int {
		best := bits.TrailingZeros(candidates)
		for j := best; j < d; j++ {
			if candidates>>j&1 == 1 && len(inside[j])+len(outside[j]) < len(inside[best])+len(outside[best]) {
				best = j
			}
		}
		return best
	}
	all := uint(1)<<d - 1
	for size := 1; size <= d; size++ {
		for s := range all + 1 {
			if bits.OnesCount(s) == size {
				j := leastBusy(s)
				inside[j] = append(inside[j], s)
				j = leastBusy(s)
				outside[j] = append(outside[j], all&^s)
			}
		}
	}
	return inside, outside
}

func sum(values []Value, set uint) (v Value) {
	for k := range values {
		if set>>k&1 == 1 {
			v = v.Plus(values[k])
		}
	}
	return v
}

func sign(set uint) int { return Sign(bits.OnesCount(set)) }

// Elimination is Theorem 5, corrected. For a monomial with e positions and a set
// T of them,
//
//	c({}) = 1
//	c(T)  = - sum over proper subsets U of T of c(U) * product over T\U of (-a_|U|)
//	S_j   = sum over |T| = j of c(T) * product outside T of (m - a_j)
//	m_1 ... m_e = S_0 + ... + S_(e-1) + c(all positions)
//
// Server j answers S_j, and the client computes the last term.
func Elimination(d int) engine.Spec {
	answer := func(j int, held []Value) (f Formula) {
		for e := j + 1; e <= d; e++ {
			f = append(f, c(j, held, Power{Value: held[j], Count: e - j})...)
		}
		return f
	}
	client := func(a []Value) (f Formula) {
		for e := range d + 1 {
			f = append(f, c(e, a)...)
		}
		return f
	}
	return manyServers(d, answer, client)
}

// c sums c(T) over all sets T of t positions, times the other positions' values.
func c(t int, a []Value, others ...Power) (f Formula) {
	if t == 0 {
		return Mixed(others...)
	}
	for u := range t {
		f = f.Minus(c(u, a, append([]Power{{Value: a[u].Times(-1), Count: t - u}}, others...)...))
	}
	return f
}
