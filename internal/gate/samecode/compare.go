package samecode

import (
	"cmp"
	"maps"
	"slices"
)

// A Comparison is of two builds: the base, and then the new one.
type Comparison struct {
	programs [2]*Program
	startUps [2]Runs
	everyone []Difference // the differences that affect every cell
}

// Compare starts a comparison of two builds. startUps has each build's counts from processes that started and
// ended without running a cell.
func Compare(programs [2]*Program, startUps [2]Runs) *Comparison {
	c := &Comparison{programs: programs, startUps: startUps}
	c.findChangedStartUp()
	c.findMeddlingStartUp()
	for _, path := range slices.Sorted(maps.Keys(programs[0].outside)) {
		if id, inBoth := programs[1].outside[path]; inBoth && id != programs[0].outside[path] {
			c.everyone = append(c.everyone, Difference{Name: path, Kind: Library})
		}
	}
	return c
}

// codeDiffers reports whether a symbol has another content in the two builds, or is only in one.
func (c *Comparison) codeDiffers(name string) bool {
	before, after := c.programs[0].symbols[name], c.programs[1].symbols[name]
	if before == nil || after == nil {
		return before != after
	}
	return !maps.Equal(before.sums, after.sums)
}

// Differences returns all that differs for one cell, the most telling first. runs has each build's counts for
// the cell, less those of its start-up.
func (c *Comparison) Differences(runs [2]Runs) []Difference {
	found := map[string]Difference{}
	for side := range c.programs {
		c.traceCell(side, runs, found)
	}
	for _, d := range c.everyone {
		found[d.Name] = cmp.Or(found[d.Name], d)
	}
	for _, function := range slices.Concat(runs[0], runs[1]).functions() {
		if _, known := found[function]; !known && countsDiffer(runs, function) {
			found[function] = Difference{function, Count, blocksOf(runs, function)}
		}
	}
	return slices.SortedFunc(maps.Values(found), func(a, b Difference) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(b.weight(), a.weight()), cmp.Compare(a.Name, b.Name))
	})
}

func blocksOf(runs [2]Runs, function string) [2]int {
	return [2]int{runs[0][0].total(function), runs[1][0].total(function)}
}

// traceCell goes through all the code that one build ran for a cell, and all that this code refers to. It adds
// to found whatever differs in the other build.
func (c *Comparison) traceCell(side int, runs [2]Runs, found map[string]Difference) {
	p := c.programs[side]
	functions := runs[side].functions()
	// Start with the functions that ran most. Code without counters then takes its weight from the busiest
	// function that uses it.
	slices.SortStableFunc(functions, func(a, b string) int { return cmp.Compare(runs[side][0].total(b), runs[side][0].total(a)) })
	seen := map[string]bool{}
	for _, user := range functions {
		p.reach(p.parts[user], runs[side].ran, seen, func(name string) {
			d := Difference{Name: name, Blocks: blocksOf(runs, user)}
			if s := p.symbols[name]; s != nil && s.function != "" {
				d = Difference{Name: s.function, Blocks: blocksOf(runs, s.function)}
			} else if s == nil || c.programs[1-side].symbols[name] == nil {
				d.Kind = OneSide
			}
			if c.codeDiffers(name) {
				found[d.Name] = d
			}
		})
	}
}
