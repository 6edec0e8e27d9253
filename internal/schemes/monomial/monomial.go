// Package monomial counts and lists monomials. A monomial is its variables in
// ascending order, and monomials of one degree stand in dictionary order.
package monomial

import (
	"iter"
	"math"
	"math/bits"
)

// Count returns the number of monomials of exactly the given degree in n variables,
// binomial(n+degree-1, degree). The result is capped at the largest int, which exceeds every
// limit.
func Count(n, degree int) int {
	count := uint64(1)
	for d := 1; d <= degree; d++ {
		hi, lo := bits.Mul64(count, uint64(n)+uint64(d-1))
		if hi >= uint64(d) { // the quotient would pass 64 bits
			return math.MaxInt
		}
		count, _ = bits.Div64(hi, lo, uint64(d))
	}
	return int(min(count, math.MaxInt))
}

// From returns the rank of the first monomial of the given degree whose lowest
// variable is at least first. All later ones have that property too.
func From(n, degree, first int) int {
	return Count(n, degree) - Count(n-first, degree)
}

// All yields the monomials of the given degree in n >= 1 variables, reusing one slice.
func All(n, degree int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		m := make([]int, degree)
		for yield(m) {
			i := degree - 1
			for i >= 0 && m[i] == n-1 {
				i--
			}
			if i < 0 {
				return
			}
			m[i]++
			for j := i + 1; j < degree; j++ {
				m[j] = m[i]
			}
		}
	}
}
