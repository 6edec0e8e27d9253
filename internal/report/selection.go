package report

import (
	"cmp"
	"math"
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A Selection is some of the cells of a run. It can look up the value of any cell of that run,
// selected or not.
type Selection struct {
	Header results.Header
	// Keys lists each selected cell once, with Estimated unset, in an order that does not depend on
	// the order of measuring.
	Keys    []results.Key
	samples map[results.Key]stats.Cell
	level   stats.Level          // what a quiet core reads in this run, which decides whether a sample was quiet
	looked  map[results.Key]bool // the cells whose values were asked for; see [Selection.Watch]

	// These describe the whole run.
	facts      map[string]results.Scheme
	dimensions []*cell.Dimension
	// sweptOptions lists the dimensions that only some schemes or back ends have, such as the size of a key or
	// the prime, if some cell sets them to another value than the default.
	sweptOptions []*cell.Dimension
	named        reference // the reference that the header names; its Dimension is nil if there is none
}

// Select selects every cell, with schemes and back ends in the header's order.
func Select(f *results.File) Selection {
	r := Selection{Header: f.Header, samples: map[results.Key]stats.Cell{}}
	for _, s := range f.Samples {
		r.add(s)
	}
	for k := range r.samples {
		k.Estimated = false
		r.Keys = append(r.Keys, k)
	}
	// The header's names get negative places, so a name that it lacks, at 0, comes last.
	schemes, backends := map[string]int{}, map[string]int{}
	for i, s := range f.Header.Schemes {
		schemes[s.Name] = i - len(f.Header.Schemes)
	}
	for i, b := range f.Header.Backends {
		backends[b.Name] = i - len(f.Header.Backends)
	}
	slices.SortFunc(r.Keys, func(a, b results.Key) int {
		return cmp.Or(schemes[a.Scheme]-schemes[b.Scheme], cmp.Compare(a.Scheme, b.Scheme), backends[a.Backend]-backends[b.Backend], cell.Compare(a, b))
	})
	r.Keys = slices.Compact(r.Keys)

	r.facts = completeFacts(f.Header, r.Schemes())
	r.dimensions = cell.DimensionsOf(r.Keys...)
	r.assumeDefaults()
	for _, d := range r.dimensions {
		if (d.Optional || d == cell.Prime) && slices.ContainsFunc(r.Keys, func(k results.Key) bool { return d.Of(k) != "" }) {
			r.sweptOptions = append(r.sweptOptions, d)
		}
	}
	r.named, _ = r.namedReference() // CheckAgainst tells the user of a wrong name
	return r
}

func (r *Selection) add(s results.Sample) {
	k := s.Key.Canonical()
	samples := r.samples[k]
	samples.Lines = append(samples.Lines, s.Values)
	samples.Estimated = k.Estimated
	if !k.Estimated {
		samples.TimedNs += float64(float64(s.Iterations) * s.Values[results.NsPerOp])
	}
	r.samples[k] = samples
	r.level.Observe(s.Values)
}

// Exactly summarises the samples named k, estimated or not as k says.
func (r Selection) Exactly(k results.Key, unit results.Unit) stats.Value {
	v := r.samples[k.Canonical()].Value(unit, r.level)
	if v.OK() && r.looked != nil {
		r.looked[k.Canonical()] = true
	}
	if v.OK() && unit != results.WireBytes && r.wasThrottled(k) {
		v.Noise = stats.Busy
	}
	return v
}

// Watch calls read with the selection, and returns the cells whose values it has looked up.
func (r Selection) Watch(read func(Selection)) Selection {
	watched := r
	watched.looked = map[results.Key]bool{}
	read(watched)
	return r.Where(func(k results.Key) bool {
		estimate := k
		estimate.Estimated = true
		return watched.looked[k] || watched.looked[estimate]
	})
}

// Value summarises a cell: as run in full if it was, or else as estimated.
func (r Selection) Value(k results.Key, unit results.Unit) stats.Value {
	k.Estimated = false
	if v := r.Exactly(k, unit); v.OK() {
		return v
	}
	k.Estimated = true
	return r.Exactly(k, unit)
}

// Where selects the cells that pass a test.
func (r Selection) Where(keep func(results.Key) bool) Selection {
	var kept []results.Key
	for _, k := range r.Keys {
		if keep(k) {
			kept = append(kept, k)
		}
	}
	return r.only(kept)
}

// Op selects the cells of some operations.
func (r Selection) Op(ops ...results.Op) Selection {
	return r.Where(func(k results.Key) bool { return slices.Contains(ops, k.Op) })
}

// Standard selects the default conditions: a prepared, dense program of degree 2, on one
// thread, with keys of the default size.
func (r Selection) Standard() Selection {
	return r.Where(func(k results.Key) bool { return k.Degree == 0 && IsUsual(k) })
}

// IsUsual reports whether a cell has the conditions of [Selection.Standard], at any degree.
func IsUsual(k results.Key) bool {
	return k.Terms == 0 && k.Bits == 0 && k.Threads == 0 && k.Program == "" && k.Extra == ""
}

// IsLocal reports whether a wait ran in one process.
func IsLocal(k results.Key) bool { return k.Transport == "" }

// IsReused reports whether a cell binds a prepared program to new data.
func IsReused(k results.Key) bool { return k.Program == results.ReusedProgram }

// Of selects the cells of some subjects.
func (r Selection) Of(subjects ...Subject) Selection {
	return r.Where(func(k results.Key) bool { return slices.Contains(subjects, SubjectOf(k)) })
}

// Distinct calls part on each selected cell, and lists the results without repeats, in the order of the cells.
func Distinct[T comparable](r Selection, part func(results.Key) T) []T {
	var list []T
	seen := map[T]bool{}
	for _, k := range r.Keys {
		if v := part(k); !seen[v] {
			seen[v] = true
			list = append(list, v)
		}
	}
	return list
}

func groupBy(keys []results.Key, part func(results.Key) results.Key) map[results.Key][]results.Key {
	groups := map[results.Key][]results.Key{}
	for _, k := range keys {
		groups[part(k)] = append(groups[part(k)], k)
	}
	return groups
}

// only selects the given cells.
func (r Selection) only(keys []results.Key) Selection {
	r.Keys = keys
	return r
}

// groups divides the selection into groups of cells for which part gives the same key, in the order of the
// cells.
func (r Selection) groups(part func(results.Key) results.Key) (groups []Selection) {
	members := groupBy(r.Keys, part)
	for _, shared := range Distinct(r, part) {
		groups = append(groups, r.only(members[shared]))
	}
	return groups
}

// largestGroup returns the one of the [Selection.groups] that has the most cells. In a tie it takes the last.
func (r Selection) largestGroup(part func(results.Key) results.Key) Selection {
	return r.only(MostOf(r.groups(part), func(g Selection) int { return len(g.Keys) }).Keys)
}

func sorted[T cmp.Ordered](r Selection, part func(results.Key) T) []T {
	return slices.Sorted(slices.Values(Distinct(r, part)))
}

// Sizes lists the values of n, from the least.
func (r Selection) Sizes() []int { return sorted(r, func(k results.Key) int { return k.N }) }

// Bursts lists the values of t, from the least.
func (r Selection) Bursts() []int { return sorted(r, func(k results.Key) int { return k.Requests }) }

// Schemes lists the names of the schemes.
func (r Selection) Schemes() []string {
	return Distinct(r, func(k results.Key) string { return k.Scheme })
}

// Subjects lists each scheme with each back end that it ran on.
func (r Selection) Subjects() []Subject { return Distinct(r, SubjectOf) }

// Time is the time of one operation of s on n inputs.
func (r Selection) Time(s Subject, op results.Op, n int) stats.Value {
	return r.Value(s.Key(op, n), results.NsPerOp)
}

// Fastest returns the scheme on its fastest back end, going by the header and not by the times. That is the
// back end that auto chose or, failing that, the one of the highest rank. A back end whose own prime is not the
// default is the last choice. It returns false if no selected cell has the scheme.
func (r Selection) Fastest(scheme string) (Subject, bool) {
	own := r.Where(func(k results.Key) bool { return k.Scheme == scheme }).Keys
	if len(own) == 0 {
		return Subject{}, false
	}
	rank := func(k results.Key) int {
		switch {
		case k.Backend == r.Header.Auto:
			return math.MaxInt
		case cell.Prime.Of(k) == "" && r.hasOtherPrime(k):
			return -1
		}
		return r.Backend(k.Backend).Rank
	}
	return SubjectOf(slices.MaxFunc(own, func(a, b results.Key) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(r.Backend(a.Bignum).Rank, r.Backend(b.Bignum).Rank))
	})), true
}

// Textbook is like [Selection.Fastest], among the back ends that reduce modulo the prime after every product.
func (r Selection) Textbook(scheme string) (Subject, bool) {
	return r.Where(func(k results.Key) bool { return r.Backend(k.Backend).Textbook }).Fastest(scheme)
}

// Picks applies a rule such as [Selection.Fastest] to each scheme, and returns the subjects that it finds.
func Picks(rule func(string) (Subject, bool), schemes ...string) []Subject {
	var found []Subject
	for _, scheme := range schemes {
		if s, ok := rule(scheme); ok {
			found = append(found, s)
		}
	}
	return found
}

// MostOf returns the item with the highest score. In a tie it takes the last.
func MostOf[T any](items []T, score func(T) int) (best T) {
	top := 0
	for i, item := range items {
		if s := score(item); i == 0 || s >= top {
			best = item
			top = s
		}
	}
	return best
}

// Evaluations selects Eval under the default conditions.
func (r Selection) Evaluations() Selection { return r.Standard().Op(results.Eval) }

// A Waits is the bursts that ran under the same conditions.
type Waits struct {
	Selection
	Conditions results.Key
}

// Waits selects the waits under the given conditions.
func (r Selection) Waits(c results.Key) Waits {
	return Waits{r.Where(func(k results.Key) bool { return ConditionsOf(k) == c }), c}
}

// Mean returns the mean wait in a burst of t requests.
func (w Waits) Mean(s Subject, t int) stats.Value {
	k := s.In(w.Conditions)
	k.Requests = t
	return w.Value(k, results.NsPerOp)
}
