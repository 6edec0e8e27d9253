package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A reference is what a report's ratios divide by: one value of one dimension, such as the scheme dcled. The
// other values of that dimension are its "rivals".
type reference struct {
	*cell.Dimension
	value string
}

func (ref reference) name() string { return phrase(ref.Dimension, ref.value) }

// CheckAgainst returns an error if the header's Against is not a value of some dimension in which the cells
// differ.
func CheckAgainst(h results.Header, cells []results.Key) error {
	if h.Against == "" {
		return nil
	}
	f := &results.File{Header: h}
	for _, k := range cells {
		f.Samples = append(f.Samples, results.Sample{Key: k})
	}
	_, err := Select(f).namedReference()
	return err
}

// namedReference returns the reference that the user has named in the header's Against, as a value or as
// DIMENSION=VALUE.
func (r Selection) namedReference() (reference, error) {
	name, value, qualified := strings.Cut(r.Header.Against, "=")
	if !qualified {
		value = name
	}
	var known []string
	for _, d := range r.dimensions {
		values := r.valuesOf(d)
		if len(values) < 2 || d == cell.Bignum || d == cell.Prime && !slices.Contains(r.sweptOptions, d) {
			continue
		}
		own := value
		switch d {
		case cell.Backend:
			own = r.resolveBackend(value)
		case cell.Prime:
			own, _ = d.Parse(value) // if it does not parse as a prime, it matches none of the values
		}
		if slices.Contains(values, own) && (!qualified || name == d.Name || name == d.Flag) {
			return reference{d, own}, nil
		}
		known = append(known, d.Name+" "+strings.Join(values, ", "))
	}
	return reference{}, fmt.Errorf("against %.80q: it must be a value that the run varies, and it varies %s", r.Header.Against, cmp.Or(strings.Join(known, "; "), "nothing"))
}

// resolveBackend returns the back end that auto or paper stood for in the run.
func (r Selection) resolveBackend(name string) string {
	switch name {
	case catalog.Auto:
		return r.Header.Auto
	case catalog.Paper:
		textbook := slices.DeleteFunc(slices.Clone(r.Header.Backends), func(b results.Backend) bool { return !r.Backend(b.Name).Textbook })
		return MostOf(textbook, func(b results.Backend) int { return r.Backend(b.Name).Rank }).Name
	}
	return name
}

// chooseReference returns the reference that the run names. Failing that, it takes one from the first dimension
// that varies. An amount of work, such as n, is the last choice; see [isAmountOfWork].
func (s sweeps) chooseReference() reference {
	if s.named.Dimension != nil {
		return s.named
	}
	varying := slices.DeleteFunc(slices.Clone(s.dimensions), func(d *cell.Dimension) bool { return !s.varies(s.Selection, d) })
	choices := slices.DeleteFunc(slices.Clone(varying), isAmountOfWork)
	return s.referenceIn(slices.Concat(choices, varying, []*cell.Dimension{cell.Scheme})[0], "")
}

// referenceIn returns the reference for ratios within one dimension. That is the one that the run names,
// or else the preferred value, or else the value that the experiment lists first.
func (s sweeps) referenceIn(d *cell.Dimension, preferred string) reference {
	if s.named.Dimension == d {
		return s.named
	}
	values := s.valuesOf(d)
	if d == cell.Backend && len(s.backendHasRivals) > 0 {
		// Skip a back end that only one scheme brings along. It has no rival, and so would give no ratio.
		values = slices.DeleteFunc(values, func(backend string) bool { return !s.backendHasRivals[backend] })
	}
	first, _ := results.ParseKey(s.Header.FirstCell) // older files do not say
	switch {
	case preferred != "" || len(values) == 0:
		return reference{d, preferred}
	case s.Header.FirstCell != "" && slices.Contains(values, s.valueOf(d, first)):
		return reference{d, s.valueOf(d, first)}
	}
	return reference{d, values[0]}
}

// isAmountOfWork reports whether a dimension says how much work there is, as n does. Its least value always
// wins, so a ratio to that tells little.
func isAmountOfWork(d *cell.Dimension) bool {
	return d.Kind != cell.Word && (d.Role == cell.Size || d.Role == cell.Traffic)
}

func (s sweeps) isReference(k results.Key) bool {
	return s.valueOf(s.reference.Dimension, k) == s.reference.value
}

// referenceFor returns the point that k's ratio divides by: the reference under the same conditions. It returns
// the zero key, which has no time, if there is none or if k is the reference itself. A scheme is set against
// the reference on its own back end or, failing that, on the reference's fastest.
func (s sweeps) referenceFor(k results.Key) results.Key {
	candidates := s.only(s.referencePoints[s.apartFrom(s.reference.Dimension, k)])
	if own := candidates.Where(func(c results.Key) bool { return c.Backend == k.Backend }); len(own.Keys) > 0 {
		candidates = own
	}
	if len(candidates.Keys) == 0 || s.isReference(k) {
		return results.Key{}
	}
	fastest, _ := candidates.Fastest(candidates.Keys[0].Scheme)
	return candidates.Of(fastest).Keys[0]
}

// ratio divides a point's time by that of the reference. The reference's own points have none.
func (s sweeps) ratio(k results.Key) stats.Value {
	if s.isDisputed(k, s.referenceFor(k)) {
		return stats.Value{}
	}
	return s.time(k).Over(s.time(s.referenceFor(k)))
}

// isDisputed reports whether one point is the faster by the times that the report shows, and the other
// by the times as they ran, which their ratio would divide. The run cannot tell which is right.
func (s sweeps) isDisputed(a, b results.Key) bool { return areDisputed(s.time(a), s.time(b)) }

func areDisputed(a, b stats.Value) bool {
	ratio := a.Over(b)
	return ratio.OK() && (ratio.Median-1)*(a.Median-b.Median) < 0
}
