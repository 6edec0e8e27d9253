package dsdcled

import (
	"math/bits"

	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/schemes/masked"
)

// differences evaluates degree d on d servers. With a_S the sum of the masks of
// a set S of servers,
//
//	f(m) = sum over S != {} of (-1)^(|S|+1) f(m - a_S) + sum over S of (-1)^|S| f(-a_S)
//
// A server in S can compute the first kind of term and a server outside S the
// second, which leaves the client the one term f(-a_S) with S = all servers.
func differences(d int) masked.Spec {
	inside, outside := spread(d)
	answer := func(j int, held []masked.Value) (f masked.Formula) {
		for _, s := range inside[j] {
			f = f.Minus(masked.F(held[j].Minus(sum(held, s&^(1<<j)))).Times(sign(s)))
		}
		for _, s := range outside[j] {
			f = f.Plus(masked.F(sum(held, s).Times(-1)).Times(sign(s)))
		}
		return f
	}
	all := uint(1)<<d - 1
	return manyServers(d, answer, func(a []masked.Value) masked.Formula { return masked.F(sum(a, all).Times(-1)).Times(sign(all)) })
}

// spread assigns the terms of [differences] to servers. Server j computes f(m - a_S) for the
// sets S in inside[j], and f(-a_S) for those in outside[j]. Each term goes to the least busy
// server that can compute it. Terms with few such servers go first, so that the others can even
// out the load. This assignment is part of the protocol.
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

func sum(values []masked.Value, set uint) (v masked.Value) {
	for k := range values {
		if set>>k&1 == 1 {
			v = v.Plus(values[k])
		}
	}
	return v
}

func sign(set uint) int { return formula.Sign(bits.OnesCount(set)) }
