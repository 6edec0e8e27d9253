package samecode

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// The start-up is all that runs before a cell: the packages' init functions, and main. What it leaves behind
// can reach a cell through pointers, maps and interfaces, and we cannot follow those by name. So the new build
// must have the base's start-up unchanged, or every cell counts as different. It may only add to the start-up,
// and what it adds must keep to variables of its own.

func (c *Comparison) blameStartUp(name string) {
	if s := c.programs[0].symbols[name]; s != nil {
		name = cmp.Or(s.function, name)
	}
	c.everyone = append(c.everyone, Difference{Name: name, Kind: StartUp})
}

// findChangedStartUp looks for a change in all that the base's start-up ran, and in all that this code refers
// to.
func (c *Comparison) findChangedStartUp() {
	before, after := c.programs[0], c.programs[1]
	roots := slices.Clone(before.inits)
	for _, function := range c.startUps[0].functions() {
		roots = append(roots, before.parts[function]...)
	}
	onlyGained := c.onlyGainedDeclarations()
	before.reach(roots, c.startUps[0].ran, map[string]bool{}, func(name string) {
		// One function sets all of a package's variables, so a new variable changes it. If no declaration
		// has changed, and no function that it calls, it still does the same for the old ones.
		isExcused := onlyGained && slices.Contains(before.inits, name)
		if c.codeDiffers(name) && !isExcused {
			c.blameStartUp(name)
		}
	})
	isNew := func(name string) bool { return before.symbols[name] == nil }
	if !slices.Equal(before.initOrder, slices.DeleteFunc(slices.Clone(after.initOrder), isNew)) {
		c.blameStartUp("the order of the inits")
	}
}

// onlyGainedDeclarations reports whether the new build still has every variable, constant and type of the base, word for word.
// The variables must also keep their order, since that is the order in which they get their values.
func (c *Comparison) onlyGainedDeclarations() bool {
	before, after := c.programs[0], c.programs[1]
	for text := range before.declarations {
		if !after.declarations[text] {
			return false
		}
	}
	isNew := func(text string) bool { return !before.declarations[text] }
	return slices.Equal(before.valueOrder, slices.DeleteFunc(slices.Clone(after.valueOrder), isNew))
}

var (
	// runtimeSetting matches the calls that can slow all code down, such as those that set the collector's pace
	// or have a library start a goroutine.
	runtimeSetting = regexp.MustCompile(`^runtime(\.[A-Z]|/(debug|pprof|trace)\.)|^(os|syscall)\.Setenv|^time\.(AfterFunc|newTimer)|^sync\.\(\*WaitGroup\)\.Go`)
	// stateless matches data that any code uses, and that keeps nothing for a cell.
	stateless = regexp.MustCompile(`^(runtime\.[a-z]|internal/|type:|go:)`)
)

// findMeddlingStartUp checks the code that the new build has added to the start-up. That code could slow a cell
// if it uses a variable of the base or of a library, or changes a setting of the runtime. So could a goroutine
// that it starts, which may still be running beside the cell.
func (c *Comparison) findMeddlingStartUp() {
	before, after := c.programs[0], c.programs[1]
	after.reach(c.addedToStartUp(), c.startUps[1].ran, map[string]bool{}, func(name string) {
		isOutsideVariable := after.symbols[name] == nil && !after.called[name] && !stateless.MatchString(name)
		if before.variables[name] || isOutsideVariable || runtimeSetting.MatchString(name) {
			c.blameStartUp(name)
		}
		if s := after.symbols[name]; s != nil && after.spawners[s.function] {
			c.blameStartUp(s.function)
		}
	})
}

// addedToStartUp returns the symbols that the new start-up uses and the base's does not, or not as often.
func (c *Comparison) addedToStartUp() (added []string) {
	before, after := c.programs[0], c.programs[1]
	for _, init := range after.inits {
		old := cmp.Or(before.symbols[init], new(symbol))
		for used, count := range cmp.Or(after.symbols[init], new(symbol)).uses {
			if old.uses[used] != count {
				added = append(added, used)
			}
		}
	}
	for _, function := range c.startUps[1].functions() {
		// A package's inits share their counts, so a new one would seem to change the others.
		hasOwnCounts := !strings.HasSuffix(function, initFunctions)
		for _, part := range after.parts[function] {
			if before.symbols[part] == nil || hasOwnCounts && countsDiffer(c.startUps, function) {
				added = append(added, part)
			}
		}
	}
	return added
}
