package jobs

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/integers"
)

// maxSplitSums bounds the programs that splitting may make for each batch.
const maxSplitSums = 5000

func identity(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// split handles sums that are too large for any field. It cuts each column into parts of few digits
// and multiplies the products out, as in long multiplication. For each new sum, it returns the
// index of the original sum that it contributes to. It changes nothing if that would take too many
// sums or cells.
func (g *summing) split(degree int) (terms []int) {
	unchanged := identity(len(g.sums))
	digits := int(float64((g.Bits()-bits.Len(uint(g.rows())))/degree) * math.Log10(2))
	count := func(c int) int { return max(1, (g.ranges[c].Digits()+digits-1)/digits) }
	first := []int{0} // where the parts of each column start
	products := 0
	for c := range g.ranges {
		first = append(first, first[c]+count(c))
	}
	for _, s := range g.sums {
		own := 1
		for _, f := range s.Factors {
			own = min(own*count(f.Column), maxSplitSums+1)
		}
		products += own
	}
	if products > maxSplitSums || first[len(g.ranges)]*g.table.Rows() > dataset.MaxCells {
		return unchanged
	}

	table := &dataset.Table{Lines: g.table.Lines}
	ranges := []decimal.Range(nil)
	for c, column := range g.table.Columns {
		for _, part := range column.Split(g.ranges[c], digits) {
			table.Names = append(table.Names, g.table.Names[c])
			table.Columns = append(table.Columns, part)
			ranges = append(ranges, part.Range())
		}
	}
	var sums []sum
	var expand func(k int, chosen []factor)
	expand = func(k int, chosen []factor) {
		s := g.sums[k]
		if len(chosen) == len(s.Factors) {
			sums = append(sums, sum{Factors: chosen, From: s.From, To: s.To})
			terms = append(terms, k)
			return
		}
		f := s.Factors[len(chosen)]
		for part := first[f.Column]; part < first[f.Column+1]; part++ {
			expand(k, append(slices.Clip(chosen), factor{Column: part, Ahead: f.Ahead}))
		}
	}
	for k := range g.sums {
		expand(k, nil)
	}
	g.notes = append(g.notes, fmt.Sprintf("%s holds only %d bits, so values are encrypted in parts of %d digits; the answer is still exact", integers.WideBackend, g.Bits(), digits))
	g.table = table
	g.ranges = ranges
	g.sums = sums
	return terms
}
