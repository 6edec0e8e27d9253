package report

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// A subject is a scheme on a back end.
type subject struct{ scheme, backend, bignum string }

func subjectOf(k results.Key) subject { return subject{k.Scheme, k.Backend, k.Bignum} }

func (s subject) key(op results.Op, n int) results.Key { return s.in(results.Key{Op: op, N: n}) }

// in returns the cell of s under the conditions of k.
func (s subject) in(k results.Key) results.Key {
	k.Scheme, k.Backend, k.Bignum = s.scheme, s.backend, s.bignum
	return k
}

// library names the back end, with the big-number library if that is another.
func (s subject) library() string {
	if s.bignum == "" || s.bignum == s.backend {
		return s.backend
	}
	return s.backend + "+" + s.bignum
}

// conditions strips k of its subject and of what a sweep of waiting varies.
func conditions(k results.Key) results.Key {
	k.Requests, k.Rate = 0, 0
	return subject{}.in(k)
}

// describe lists the conditions of k that differ from the defaults.
func describe(k results.Key) string {
	var parts []string
	add := func(format string, value int) {
		if value != 0 {
			parts = append(parts, fmt.Sprintf(format, value))
		}
	}
	add("n = %d", k.N)
	add("%d terms", k.Terms)
	add("degree %d", k.Degree)
	add("%d bits", k.Bits)
	add("%d threads", k.Threads)
	if k.Program != "" {
		parts = append(parts, k.Program+" program")
	}
	add("t = %d", k.Requests)
	if k.Workers == 1 {
		add("%d worker", k.Workers)
	} else {
		add("%d workers", k.Workers)
	}
	if k.Rate != 0 {
		parts = append(parts, table.Short(table.Number(k.Rate))+" req/s")
	}
	return strings.Join(append(parts, strings.Fields(strings.ReplaceAll(k.Transport+k.Extra, "/", " "))...), ", ")
}

func degreeOf(k results.Key) int { return cmp.Or(k.Degree, 2) }

// termsOf is the number of terms of a cell's program.
func termsOf(k results.Key) float64 {
	if k.Terms > 0 {
		return float64(k.Terms)
	}
	return terms(k.N, degreeOf(k))
}

// terms is binomial(n+d, d), the number of terms of a dense program.
func terms(n, degree int) float64 {
	count := 1.0
	for i := range min(n, degree, 1024) { // by then the count has overflowed
		count = count * float64(max(n, degree)+i+1) / float64(i+1)
	}
	return count
}
