package samecode

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A Comparison is of two builds: the base, and then the new one.
type Comparison struct {
	programs [2]*Program
	startUps [2]Runs
	// touched holds the symbols that code before main may have left in another state.
	touched  map[string]bool
	everyone []Difference // those that count for every cell
}

// Compare takes each build with the counts of processes that only started and ended.
func Compare(programs [2]*Program, startUps [2]Runs) *Comparison {
	c := &Comparison{programs: programs, startUps: startUps, touched: map[string]bool{}}
	for _, path := range slices.Sorted(maps.Keys(programs[0].outside)) {
		if id, inBoth := programs[1].outside[path]; inBoth && id != programs[0].outside[path] {
			c.everyone = append(c.everyone, Difference{Name: path, Kind: Library})
		}
	}
	for side := range programs {
		c.traceStartUp(side)
	}
	for _, name := range slices.Sorted(maps.Keys(c.touched)) {
		if runtimeSetting.MatchString(name) {
			c.everyone = append(c.everyone, Difference{Name: name, Kind: StartUp})
		}
	}
	return c
}

var (
	// runtimeSetting matches what can slow all code down, such as the collector's pace.
	runtimeSetting = regexp.MustCompile(`^runtime(\.[A-Z]|/(debug|pprof|trace)\.)|^os\.Setenv`)
	// stateless matches what any code uses, and which keeps nothing for the next.
	stateless = regexp.MustCompile(`^(runtime\.[a-z]|internal/|type:|go:)`)
)

// codeDiffers reports whether a symbol has another content in the two builds, or is only in one.
func (c *Comparison) codeDiffers(name string) bool {
	before, after := c.programs[0].symbols[name], c.programs[1].symbols[name]
	if before == nil || after == nil {
		return before != after
	}
	return !maps.Equal(before.sums, after.sums)
}

// traceStartUp marks all that can be reached from an init which is not the same in both builds.
func (c *Comparison) traceStartUp(side int) {
	p := c.programs[side]
	onlyGained := c.onlyGainedDeclarations()
	for _, init := range p.inits {
		// One function sets all of a package's variables, so a new variable changes it. If nothing else
		// has changed, what it does for the others is still the same.
		if s := p.symbols[init]; s != nil && onlyGained {
			kept, gained := c.splitUses(init, side)
			c.touchIfChanged(side, kept)
			c.touch(side, gained)
		} else {
			c.touchIfChanged(side, []string{init})
		}
		for _, written := range p.parts[strings.TrimSuffix(init, ".init")+initFunctions] {
			c.touchIfChanged(side, []string{written})
		}
	}
}

// onlyGainedDeclarations reports whether the new build still has every variable, constant and type of the base, word for word.
func (c *Comparison) onlyGainedDeclarations() bool {
	for text := range c.programs[0].declarations {
		if !c.programs[1].declarations[text] {
			return false
		}
	}
	return true
}

// splitUses divides what a symbol refers to, by whether it does so as often in the other build.
func (c *Comparison) splitUses(name string, side int) (kept, gained []string) {
	other := cmp.Or(c.programs[1-side].symbols[name], new(symbol))
	for used, count := range c.programs[side].symbols[name].uses {
		if other.uses[used] > 0 {
			kept = append(kept, used)
		}
		if other.uses[used] != count {
			gained = append(gained, used)
		}
	}
	return kept, gained
}

func (c *Comparison) touchIfChanged(side int, from []string) {
	p := c.programs[side]
	changed := false
	p.reach(from, c.startUps[side].ran, map[string]bool{}, func(name string) {
		s := p.symbols[name]
		// A package's inits share their counts, so a new one would seem to change the others.
		hasOwnCounts := s != nil && !strings.HasSuffix(s.function, initFunctions)
		changed = changed || c.codeDiffers(name) || hasOwnCounts && countsDiffer(c.startUps, s.function)
	})
	if changed {
		c.touch(side, from)
	}
}

func (c *Comparison) touch(side int, from []string) {
	p := c.programs[side]
	p.reach(from, c.startUps[side].ran, map[string]bool{}, func(name string) {
		isFunction := p.symbols[name] != nil && p.symbols[name].function != ""
		if !isFunction && !stateless.MatchString(name) {
			c.touched[name] = true
		}
	})
}

// Differences returns all that differs for one cell, the weightiest first. It takes what each build ran
// for the cell, without its start-up.
func (c *Comparison) Differences(runs [2]Runs) []Difference {
	found := map[string]Difference{}
	for side := range c.programs {
		c.traceCell(side, runs, found)
	}
	for _, function := range slices.Concat(runs[0], runs[1]).functions() {
		if _, known := found[function]; !known && countsDiffer(runs, function) {
			found[function] = Difference{function, Count, blocksOf(runs, function)}
		}
	}
	sorted := slices.SortedFunc(maps.Values(found), func(a, b Difference) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(b.weight(), a.weight()), cmp.Compare(a.Name, b.Name))
	})
	return append(sorted, c.everyone...)
}

func blocksOf(runs [2]Runs, function string) [2]int {
	return [2]int{runs[0][0].total(function), runs[1][0].total(function)}
}

// traceCell goes through all that one build ran for a cell, and all that this refers to.
func (c *Comparison) traceCell(side int, runs [2]Runs, found map[string]Difference) {
	p := c.programs[side]
	// What main built before the cell, such as the catalogue, reaches the cell by no name that we could follow.
	functions := append(runs[side].functions(), mainFunction)
	ran := func(function string) bool { return runs[side].ran(function) || c.startUps[side].ran(function) }
	// The busiest come first, so that code without counters gets the weight of its busiest user.
	slices.SortStableFunc(functions, func(a, b string) int { return cmp.Compare(runs[side][0].total(b), runs[side][0].total(a)) })
	seen := map[string]bool{}
	for _, user := range functions {
		p.reach(p.parts[user], ran, seen, func(name string) {
			d := Difference{Name: name, Blocks: blocksOf(runs, user)}
			if s := p.symbols[name]; s != nil && s.function != "" {
				d = Difference{Name: s.function, Blocks: blocksOf(runs, s.function)}
			} else if s == nil || c.programs[1-side].symbols[name] == nil {
				d.Kind = OneSide
			}
			if c.codeDiffers(name) {
				found[d.Name] = d
			} else if c.touched[name] {
				d.Kind = StartUp
				found[d.Name] = d
			}
		})
	}
}
