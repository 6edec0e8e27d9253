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

// CompareTimes orders two times as their ratio would: by their quiet times if both have one, and otherwise by
// their times as they ran.
func CompareTimes(a, b stats.Value) int {
	a, b = stats.LikeForLike(a, b)
	return cmp.Compare(a.Median, b.Median)
}

// Span puts the least and the greatest of some values into words, as in "from 2 (here) to 5 (there)". It is
// empty if there are none. It orders them by the figures that it shows, and not by [CompareTimes], so the first
// is never the greater.
func Span(values []Named, format func(float64) string) string {
	values = slices.DeleteFunc(slices.Clone(values), func(v Named) bool { return !v.OK() })
	if len(values) == 0 {
		return ""
	}
	order := func(a, b Named) int { return cmp.Compare(a.Median, b.Median) }
	least := slices.MinFunc(values, order)
	greatest := slices.MaxFunc(values, order)
	word := func(v Named) string { return table.Marked(v.Value, format) + " (" + v.Name + ")" }
	if least.Name == greatest.Name {
		return word(least)
	}
	return "from " + word(least) + " to " + word(greatest)
}
