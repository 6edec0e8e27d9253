// Package gate judges whether one build is slower than another.
//
// Timings from different moments cannot be compared on a noisy machine. So both
// builds run as workers on one processor and take turns in slices of under a
// millisecond, and only ratios of neighbouring slices count. A process keeps its
// luck with memory placement for life, so every round starts new workers and
// gives each cell a single ratio; those are what the statistics see.
package gate

import (
	"example.com/dcled/catalog"
	"example.com/dcled/results"
)

// A Cell is one operation that is watched.
type Cell struct {
	Op     results.Op
	Config catalog.Config
	N      int
}

// Name names the cell as result files do.
func (c Cell) Name() string {
	return results.Key{Op: c.Op, Scheme: c.Config.Scheme, Backend: c.Config.Backend, N: c.N, Degree: c.Config.Degree}.String()
}

// Cells covers every kernel that runs here and each layer above it, at sizes
// where a call fits in a slice.
func Cells(cat catalog.Catalog) []Cell {
	var cells []Cell
	add := func(c catalog.Config, n int, ops ...results.Op) {
		for _, op := range ops {
			cells = append(cells, Cell{op, c, n})
		}
	}
	for _, f := range cat.Available() {
		if entry, err := cat.Backend(f.Name()); err == nil {
			add(catalog.Config{Scheme: "dcled", Backend: entry.Name}, entry.GateInputs, results.Eval)
		}
	}
	dcled := catalog.Config{Scheme: "dcled", Backend: catalog.Auto}
	add(dcled, 10, results.Eval)
	add(dcled, 100, results.Prepare)
	add(dcled, 500, results.Enc, results.Eval, results.Dec)
	add(catalog.Config{Scheme: "vdcled", Backend: catalog.Auto}, 500, results.Enc, results.Eval, results.Dec)
	add(catalog.Config{Scheme: "ds-dcled", Backend: catalog.Auto, Degree: 4}, 20, results.Eval)

	// Every round makes new keys, which at 3072 bits would take most of the time.
	const bits = 1024
	add(catalog.Config{Scheme: "dced-paillier", Backend: catalog.Auto, Bits: bits}, 3, results.Eval)
	add(catalog.Config{Scheme: "dced-paillier-batched", Backend: catalog.Auto, Bits: bits}, 30, results.Eval)
	add(catalog.Config{Scheme: "dced-jl-batched", Backend: catalog.Auto, Bits: bits}, 30, results.Eval)
	return cells
}
