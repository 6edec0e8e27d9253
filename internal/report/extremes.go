package report

import (
	"cmp"
	"slices"

	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
)

// A Named is a value with the words for where it was measured.
type Named struct {
	Name string
	stats.Value
}

// Extremes returns the least and the greatest of the values that exist, like for like. It reports false if none does.
func Extremes(values []Named) (least, greatest Named, ok bool) {
	values = slices.DeleteFunc(slices.Clone(values), func(v Named) bool { return !v.OK() })
	if len(values) == 0 {
		return least, greatest, false
	}
	order := func(a, b Named) int {
		x, y := stats.LikeForLike(a.Value, b.Value)
		return cmp.Compare(x.Median, y.Median)
	}
	return slices.MinFunc(values, order), slices.MaxFunc(values, order), true
}

// Span words the extremes of some values, as in "from 2 (here) to 5 (there)". It is empty if there are none.
func Span(values []Named, format func(float64) string) string {
	least, greatest, ok := Extremes(values)
	word := func(v Named) string { return table.Marked(v.Value, format) + " (" + v.Name + ")" }
	switch {
	case !ok:
		return ""
	case least.Name == greatest.Name:
		return word(least)
	}
	return "from " + word(least) + " to " + word(greatest)
}
