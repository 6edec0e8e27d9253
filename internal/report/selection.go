package report

import (
	"cmp"
	"math"
	"slices"

	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A selection is some of the cells of a file.
type selection struct {
	header results.Header
	cells  *index
	keys   []results.Key
}

// selectAll selects every cell, with schemes and back ends in the header's order.
func selectAll(f *results.File) selection {
	h, cells := f.Header, newIndex(f)
	order := map[string]int{}
	for i, s := range h.Schemes {
		order["scheme "+s.Name] = i - len(h.Schemes)
	}
	for i, b := range h.Backends {
		order["backend "+b.Name] = i - len(h.Backends)
	}
	keys := slices.Clone(cells.keys)
	slices.SortStableFunc(keys, func(a, b results.Key) int {
		return cmp.Or(order["scheme "+a.Scheme]-order["scheme "+b.Scheme], cmp.Compare(a.Scheme, b.Scheme),
			order["backend "+a.Backend]-order["backend "+b.Backend])
	})
	return selection{h, cells, keys}
}

func (r selection) where(keep func(results.Key) bool) selection {
	r.keys = slices.DeleteFunc(slices.Clone(r.keys), func(k results.Key) bool { return !keep(k) })
	return r
}

func (r selection) op(op results.Op) selection {
	return r.where(func(k results.Key) bool { return k.Op == op })
}

// standard selects the paper's conditions: a prepared, dense program of degree 2, on one
// thread, with keys of the default size.
func (r selection) standard() selection {
	return r.where(func(k results.Key) bool { return k.Degree == 0 && isUsual(k) })
}

// isUsual reports whether all but the degree is as in the paper.
func isUsual(k results.Key) bool {
	return k.Terms == 0 && k.Bits == 0 && k.Threads == 0 && k.Program == "" && k.Extra == ""
}

// of selects the cells of some subjects.
func (r selection) of(subjects ...subject) selection {
	return r.where(func(k results.Key) bool { return slices.Contains(subjects, subjectOf(k)) })
}

// distinct lists the values that part takes, in the order of the cells.
func distinct[T comparable](r selection, part func(results.Key) T) []T {
	var list []T
	seen := map[T]bool{}
	for _, k := range r.keys {
		if v := part(k); !seen[v] {
			seen[v] = true
			list = append(list, v)
		}
	}
	return list
}

func sorted[T cmp.Ordered](r selection, part func(results.Key) T) []T {
	return slices.Sorted(slices.Values(distinct(r, part)))
}

func (r selection) sizes() []int { return sorted(r, func(k results.Key) int { return k.N }) }

func (r selection) bursts() []int { return sorted(r, func(k results.Key) int { return k.Requests }) }

func (r selection) schemes() []string {
	return distinct(r, func(k results.Key) string { return k.Scheme })
}

func (r selection) subjects() []subject { return distinct(r, subjectOf) }

// time is the time of one operation of s on n inputs.
func (r selection) time(s subject, op results.Op, n int) stats.Value {
	return r.cells.get(s.key(op, n), results.NsPerOp)
}

// fastest picks the scheme's cells on the back end that auto chose or, failing
// that, on the one of the highest rank.
func (r selection) fastest(scheme string) (subject, bool) {
	subjects := r.where(func(k results.Key) bool { return k.Scheme == scheme }).subjects()
	if len(subjects) == 0 {
		return subject{}, false
	}
	rank := func(backend string) int {
		if backend == r.header.Auto {
			return math.MaxInt
		}
		return r.backend(backend).Rank
	}
	return slices.MaxFunc(subjects, func(a, b subject) int {
		return cmp.Or(cmp.Compare(rank(a.backend), rank(b.backend)), cmp.Compare(rank(a.bignum), rank(b.bignum)))
	}), true
}

// textbook picks the scheme's cells on the fastest back end that reduces after every product.
func (r selection) textbook(scheme string) (subject, bool) {
	return r.where(func(k results.Key) bool { return r.backend(k.Backend).Textbook }).fastest(scheme)
}

// picks applies a rule to each scheme, and keeps what it finds.
func picks(rule func(string) (subject, bool), schemes ...string) []subject {
	var found []subject
	for _, scheme := range schemes {
		if s, ok := rule(scheme); ok {
			found = append(found, s)
		}
	}
	return found
}

// mostOf returns the item with the highest score, and the last of equals.
func mostOf[T any](items []T, score func(T) int) (best T) {
	top := 0
	for i, item := range items {
		if s := score(item); i == 0 || s >= top {
			best, top = item, s
		}
	}
	return best
}

// evaluations selects Eval under the paper's conditions.
func (r selection) evaluations() selection { return r.standard().op(results.Eval) }
