package plan

import (
	"errors"
	"fmt"
	"slices"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes/poly"
)

// A combination is one value from each list of [Subjects].
type combination struct {
	config     catalog.Config
	size       workload.Size
	newProgram bool
}

// each calls visit for every combination that is possible, and notes why the others are skipped. The
// number of cells per combination counts towards [maxCombinations].
func (b *builder) each(s Subjects, cells int, visit func(combination, *timing.Bench)) error {
	var schemes, backends []string
	for _, entry := range b.catalog.Schemes {
		schemes = append(schemes, entry.Name)
	}
	for _, f := range b.catalog.Available() {
		backends = append(backends, f.Name())
	}
	schemes, backends = Expand(s.Schemes, schemes), Expand(s.Backends, backends)

	count := float64(cells) // a float, so that the product cannot overflow
	for _, length := range []int{len(s.N), len(s.Terms), len(schemes), len(backends), len(s.Degrees), len(s.Bits), len(s.Threads), len(s.Programs)} {
		count *= float64(max(length, 1))
	}
	if b.combinations += count; b.combinations > maxCombinations {
		return fmt.Errorf("the lists make %.0f combinations, and the limit is %d", b.combinations, maxCombinations)
	}

	all := Cross([]combination{{}}, s.N, func(c *combination, v int) { c.size.N = v })
	all = Cross(all, or(s.Terms, 0), func(c *combination, v int) { c.size.Terms = v })
	all = Cross(all, schemes, func(c *combination, v string) { c.config.Scheme = v })
	all = Cross(all, backends, func(c *combination, v string) { c.config.Backend = v })
	all = Cross(all, or(s.Degrees, 2), func(c *combination, v int) { c.config.Degree = v })
	all = Cross(all, or(s.Bits, catalog.DefaultBits), func(c *combination, v int) { c.config.Bits = v })
	all = Cross(all, or(s.Threads, 1), func(c *combination, v int) { c.config.Threads = v })
	if len(s.Programs) > 0 {
		all = Cross(all, s.Programs, func(c *combination, v string) { c.newProgram = v == results.NewProgram })
	}
	for _, c := range all {
		switch bench, err := b.lab.Bench(c.config, c.size); {
		case err == nil && c.newProgram:
			visit(c, bench.WithNewProgram())
		case err == nil:
			visit(c, bench)
		case errors.Is(err, field.ErrUnavailable) || errors.Is(err, poly.ErrDegree) || errors.Is(err, poly.ErrSize):
			b.skip(err)
		default:
			return err
		}
	}
	return nil
}

// Expand replaces catalog.All in a list of names.
func Expand(names, all []string) (expanded []string) {
	for _, name := range names {
		if name == catalog.All {
			expanded = append(expanded, all...)
		} else {
			expanded = append(expanded, name)
		}
	}
	return expanded
}

// Cross returns a copy of each combination for each of the values, which set stores in the copy.
func Cross[C, T any](some []C, values []T, set func(*C, T)) (all []C) {
	for _, c := range some {
		for _, v := range values {
			set(&c, v)
			all = append(all, c)
		}
	}
	return all
}

// skip notes why a combination is left out, once for each reason.
func (b *builder) skip(reason error) {
	if !slices.Contains(b.skipped, reason.Error()) {
		b.skipped = append(b.skipped, reason.Error())
	}
}
