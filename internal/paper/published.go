package paper

import (
	"slices"
	"strings"

	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// table1Sizes are the rows of the paper's Table 1.
var table1Sizes = []int{10, 50, 100, 500, 1000}

// papersLibrary is the back end on GMP, the library that the paper names.
const papersLibrary = "gmp"

// waitingSize is the n of the paper's waiting-time experiment.
const waitingSize = 500

// paperTable is Table 1 as published, in microseconds.
var paperTable = map[string]map[results.Op][]float64{
	"dced": {
		results.Eval: {22100, 505500, 1949500, 47771200, 191590600},
		results.Dec:  {66700, 66800, 66800, 66800, 66700},
	},
	dcled: {
		results.Eval: {10, 229, 889, 21744, 87200},
		results.Dec:  {19, 133, 365, 5844, 21892},
	},
	vdcled: {
		results.Eval: {37, 840, 3220, 80275, 317646},
		results.Dec:  {97, 687, 1908, 31103, 109044},
	},
}

// published returns the paper's time in nanoseconds, if it gives one. Its one
// 2S-DCED column stands for every variant.
func published(scheme string, op results.Op, n int) stats.Value {
	family, _, _ := strings.Cut(scheme, "-")
	column := paperTable[family][op]
	row := slices.Index(table1Sizes, n)
	if column == nil || row < 0 {
		return stats.Value{}
	}
	return stats.Exact(column[row] * 1e3)
}

// publishedLead returns how many times faster a scheme's servers are than 2S-DCED's in Table 1.
func publishedLead(scheme string, n int) stats.Value {
	return published(joyeLibert, results.Eval, n).Over(published(scheme, results.Eval, n))
}

// onPaperGrid keeps the sizes that the paper has, or all if it has none.
func onPaperGrid(sizes []int) []int {
	kept := slices.DeleteFunc(slices.Clone(sizes), func(n int) bool { return !slices.Contains(table1Sizes, n) })
	if len(kept) == 0 {
		return sizes
	}
	return kept
}
