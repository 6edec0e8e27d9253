package report

import (
	"cmp"
	"slices"

	"example.com/dcled/internal/results"
)

// A run is a selection of the cells of a file.
type run struct {
	header results.Header
	cells  *results.Cells
	keys   []results.Key
}

// newRun selects every cell, with schemes and back ends in the header's order.
func newRun(f *results.File) run {
	h, cells := f.Header, f.Cells()
	order := map[string]int{}
	for i, s := range h.Schemes {
		order["scheme "+s.Name] = i - len(h.Schemes)
	}
	for i, b := range h.Backends {
		order["backend "+b.Name] = i - len(h.Backends)
	}
	keys := cells.Keys()
	slices.SortStableFunc(keys, func(a, b results.Key) int {
		return cmp.Or(order["scheme "+a.Scheme]-order["scheme "+b.Scheme], cmp.Compare(a.Scheme, b.Scheme),
			order["backend "+a.Backend]-order["backend "+b.Backend])
	})
	return run{h, cells, keys}
}

func (r run) where(keep func(results.Key) bool) run {
	r.keys = slices.DeleteFunc(slices.Clone(r.keys), func(k results.Key) bool { return !keep(k) })
	return r
}

func (r run) op(op results.Op) run { return r.where(func(k results.Key) bool { return k.Op == op }) }

// standard selects the paper's conditions: degree 2, on one thread.
func (r run) standard() run {
	return r.where(func(k results.Key) bool { return k.Degree == 0 && k.Threads == 0 && k.Extra == "" })
}

// of selects the cells of some subjects.
func (r run) of(subjects ...subject) run {
	return r.where(func(k results.Key) bool { return slices.Contains(subjects, subjectOf(k)) })
}

// distinct lists the values that part takes, in the order of the cells.
func distinct[T comparable](r run, part func(results.Key) T) []T {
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

func sorted[T cmp.Ordered](r run, part func(results.Key) T) []T {
	return slices.Sorted(slices.Values(distinct(r, part)))
}

func (r run) sizes() []int { return sorted(r, func(k results.Key) int { return k.N }) }

func (r run) bursts() []int { return sorted(r, func(k results.Key) int { return k.Requests }) }

func (r run) schemes() []string { return distinct(r, func(k results.Key) string { return k.Scheme }) }

func (r run) subjects() []subject { return distinct(r, subjectOf) }

// time is the time of one operation of s on n inputs.
func (r run) time(s subject, op results.Op, n int) results.Figure {
	return r.cells.Get(s.key(op, n), results.NsPerOp)
}

// fastest picks the scheme's cells on the back end that auto chose or, failing
// that, on the fastest at the default prime.
func (r run) fastest(scheme string) (subject, bool) {
	return r.pick(scheme, r.header.Auto, "ifma", "adx", "u128", "gmp", "big")
}

// papersWay picks the scheme's cells on a back end that reduces after every
// product, as the paper's program does.
func (r run) papersWay(scheme string) (subject, bool) {
	s, ok := r.pick(scheme, "gmp", "big")
	return s, ok && (s.backend == "gmp" || s.backend == "big")
}

func (r run) pick(scheme string, backends ...string) (subject, bool) {
	subjects := r.where(func(k results.Key) bool { return k.Scheme == scheme }).subjects()
	if len(subjects) == 0 {
		return subject{}, false
	}
	rank := func(s subject) int { return slices.Index(append(backends, s.backend), s.backend) }
	return slices.MinFunc(subjects, func(a, b subject) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(b.bignum, a.bignum)) // gmp before big
	}), true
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
