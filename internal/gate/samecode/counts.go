package samecode

import (
	"errors"
	"io"
	"slices"

	"golang.org/x/tools/cover"
)

// Counts says how often each block of each function ran in one process. A block is a run of statements without
// a branch. Functions that never ran are left out.
type Counts map[string][]int

// ReadCounts reads a coverage profile, as go tool covdata textfmt writes it.
func (p *Program) ReadCounts(profile io.Reader) (Counts, error) {
	files, err := cover.ParseProfilesFromReader(profile)
	if err != nil {
		return nil, err
	}
	counts := Counts{}
	for _, file := range files {
		for _, block := range file.Blocks {
			placed := false
			for _, e := range p.extents[file.FileName] { // two functions may share a line
				if e.first <= block.StartLine && block.StartLine <= e.last {
					counts[e.function] = append(counts[e.function], block.Count)
					placed = true
				}
			}
			if !placed && block.Count > 0 {
				return nil, errors.New("code ran in " + file.FileName + " that is in no function there; a //line comment may have moved it")
			}
		}
	}
	for function := range counts {
		if counts.total(function) == 0 {
			delete(counts, function)
		}
	}
	if counts[mainFunction] == nil {
		return nil, errors.New("the counters do not show that main ran")
	}
	return counts, nil
}

const mainFunction = "main.main"

// total returns how many blocks of a function ran, counting each time.
func (c Counts) total(function string) (total int) {
	for _, count := range c[function] {
		total += count
	}
	return total
}

// Without returns the counts less those of another process of the same build.
func (c Counts) Without(other Counts) Counts {
	rest := Counts{}
	for function, blocks := range c {
		if slices.Equal(blocks, other[function]) {
			continue
		}
		rest[function] = slices.Clone(blocks)
		for i, count := range other[function] {
			rest[function][i] = max(blocks[i]-count, 0)
		}
	}
	return rest
}

// Runs holds the counts of one or more processes that did the same thing.
type Runs []Counts

func (r Runs) ran(function string) bool {
	return slices.ContainsFunc(r, func(c Counts) bool { return c[function] != nil })
}

// vary reports whether a function's counts are partly chance, as with random keys or goroutines.
func (r Runs) vary(function string) bool {
	return slices.ContainsFunc(r, func(c Counts) bool { return !slices.Equal(c[function], r[0][function]) })
}

// functions lists those that ran in any of the processes.
func (r Runs) functions() (functions []string) {
	for _, c := range r {
		for function := range c {
			functions = append(functions, function)
		}
	}
	slices.Sort(functions)
	return slices.Compact(functions)
}

// countsDiffer reports whether a function's counts differ between the builds. Counts that also vary between the
// runs of one build are put down to chance, and do not differ.
func countsDiffer(runs [2]Runs, function string) bool {
	before, after := runs[0], runs[1]
	isChance := before.vary(function) || after.vary(function)
	return !isChance && !slices.Equal(before[0][function], after[0][function])
}
