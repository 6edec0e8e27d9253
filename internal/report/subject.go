package report

import (
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/results"
)

// A Subject is a scheme on a back end.
type Subject struct{ Scheme, Backend, Bignum string }

// SubjectOf returns what a cell runs.
func SubjectOf(k results.Key) Subject { return Subject{k.Scheme, k.Backend, k.Bignum} }

// Key returns the cell of s under the default conditions.
func (s Subject) Key(op results.Op, n int) results.Key { return s.In(results.Key{Op: op, N: n}) }

// In returns the cell of s under the conditions of k.
func (s Subject) In(k results.Key) results.Key {
	k.Scheme = s.Scheme
	k.Backend = s.Backend
	k.Bignum = s.Bignum
	return k
}

// Library names the back end, with the big-number library if that is another.
func (s Subject) Library() string {
	if s.Bignum == "" || s.Bignum == s.Backend {
		return s.Backend
	}
	return s.Backend + "+" + s.Bignum
}

func (s Subject) name() string { return strings.TrimSpace(s.Scheme + " on " + s.Library()) }

func withoutSubject(k results.Key) results.Key { return Subject{}.In(k) }

// ConditionsOf returns a cell without its subject, its number of requests and its rate. Waits with the same
// conditions go into one plot or table.
func ConditionsOf(k results.Key) results.Key {
	return withoutSubject(cell.WithoutRole(k, cell.Traffic))
}

// termsOf is the number of terms of a cell's program, if that has the default shape.
func termsOf(k results.Key) float64 {
	if k.Terms > 0 {
		return float64(k.Terms)
	}
	return DenseTerms(k.N, cell.DegreeOf(k))
}

// DenseTerms is binomial(n+d, d), the number of terms of a dense program.
func DenseTerms(n, degree int) float64 {
	count := 1.0
	for i := range min(n, degree, 1024) { // by then the count has overflowed
		count = count * float64(max(n, degree)+i+1) / float64(i+1)
	}
	return count
}
