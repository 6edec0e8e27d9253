package cell

import (
	"cmp"
	"maps"
	"slices"

	"example.com/dcled/catalog"
	"example.com/dcled/results"
	"example.com/dcled/schemes/poly"
)

// A Grid stands for every combination of its values. It maps the name of a dimension to values that
// have passed [Dimension.Parse]. A dimension that it lacks has its default.
type Grid map[string][]string

// WithAll returns the grid with [catalog.All] replaced by the given schemes and back ends.
func (g Grid) WithAll(schemes, backends []string) Grid {
	expanded := maps.Clone(g)
	expanded[Scheme.Name] = expandAll(g[Scheme.Name], schemes)
	expanded[Backend.Name] = expandAll(g[Backend.Name], backends)
	return expanded
}

func expandAll(names, all []string) (expanded []string) {
	for _, name := range names {
		if name == catalog.All {
			expanded = append(expanded, all...)
		} else {
			expanded = append(expanded, name)
		}
	}
	return expanded
}

// Count returns the number of combinations. It is a float, so that it cannot overflow.
func (g Grid) Count() float64 {
	count := 1.0
	for _, values := range g {
		count *= float64(max(len(values), 1))
	}
	return count
}

// Cells lists the combinations, without an operation. Those of one size come together, so that they
// stay together if a run has to be divided for lack of memory.
func (g Grid) Cells() []results.Key {
	cells := []results.Key{{}}
	for _, d := range append(slices.SortedStableFunc(slices.Values(byRole), sizeFirst), g.Settings()...) {
		values, listed := g[d.Name]
		if !listed {
			continue
		}
		var crossed []results.Key
		for _, k := range cells {
			for _, value := range values {
				crossed = append(crossed, d.With(k, value))
			}
		}
		cells = crossed
	}
	for i, k := range cells {
		if g.HasLink() { // also where the link is none, so that the cells differ in nothing else
			k.Transport = results.GRPC
		}
		if Shape.Of(k) != "" { // it has terms of its own
			k = Terms.Without(k)
		}
		cells[i] = k
	}
	return cells
}

// HasLink reports whether some cell has one.
func (g Grid) HasLink() bool {
	return slices.ContainsFunc(g[Link.Name], func(link string) bool { return link != Link.Default })
}

func sizeFirst(a, b *Dimension) int {
	rank := func(d *Dimension) int {
		if d.Role == Size {
			return 0
		}
		return 1
	}
	return cmp.Compare(rank(a), rank(b))
}

// A ValueError is about one value of a grid. It lets an experiment file name the line.
type ValueError struct {
	Dimension *Dimension
	Index     int
	Err       error
}

func (e *ValueError) Error() string { return e.Err.Error() }
func (e *ValueError) Unwrap() error { return e.Err }

func (g Grid) checkEach(d *Dimension, check func(value string) error) error {
	for i, value := range g[d.Name] {
		if err := check(value); err != nil {
			return &ValueError{d, i, err}
		}
	}
	return nil
}

// CheckNames refuses a scheme, back end, shape or setting that the catalogue lacks.
func (g Grid) CheckNames(cat catalog.Catalog) error {
	err := cmp.Or(g.checkEach(Scheme, foundBy(cat.Scheme)), g.checkEach(Backend, foundBy(cat.Backend)))
	err = cmp.Or(err, g.checkEach(Shape, func(name string) error {
		_, err := cat.Shape(name)
		return err
	}))
	for _, d := range g.Settings() {
		err = cmp.Or(err, g.checkSetting(d, cat))
	}
	return err
}

func foundBy[Entry catalog.Scheme | catalog.Backend](find func(string) (Entry, error)) func(string) error {
	return func(name string) error {
		if name == catalog.All {
			return nil
		}
		_, err := find(name)
		return err
	}
}

// CheckSizes refuses an n that is too large for a dense program even at degree 2, unless the grid has other programs.
func (g Grid) CheckSizes() error {
	for _, d := range []*Dimension{Shape, Terms} {
		if slices.ContainsFunc(g[d.Name], func(value string) bool { return value != d.Default }) {
			return nil
		}
	}
	return g.checkEach(N, asWhole(func(n int) error {
		_, err := poly.DenseLen(n, 2)
		return err
	}))
}
