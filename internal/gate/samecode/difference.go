package samecode

import (
	"fmt"
	"regexp"
)

// A Difference is one reason why two builds may take different times for a cell.
type Difference struct {
	Name string // of a function, a piece of data or a package
	Kind Kind
	// Blocks is how many blocks of the function ran in each build. For code without counters, it is
	// that of a function which uses it.
	Blocks [2]int
}

// A Kind says what differs.
type Kind int

// The kinds, from the most telling to the least.
const (
	Code    Kind = iota // its machine code or data differs
	Count               // the same code ran more often or less often
	StartUp             // it is part of the start-up and has changed, or new start-up code uses it
	Library             // a package from outside the repository
	OneSide             // it has no counters and only one build has it, which follows from another difference
)

// weight guesses how much a difference matters, from the number of blocks that it affects. It only orders the
// report.
func (d Difference) weight() int {
	if d.Kind == Count {
		return max(d.Blocks[0]-d.Blocks[1], d.Blocks[1]-d.Blocks[0])
	}
	return max(d.Blocks[0], d.Blocks[1])
}

var folders = regexp.MustCompile(`([\w.-]+/)+`)

// ShortName names packages by the end of their path, as Go's source does.
func (d Difference) ShortName() string {
	if d.Kind == Library {
		return d.Name
	}
	return folders.ReplaceAllString(d.Name, "")
}

// String says what differs, and how.
func (d Difference) String() string {
	how := map[Kind]string{
		Count:   fmt.Sprintf(" (ran %d blocks, now %d)", d.Blocks[0], d.Blocks[1]),
		StartUp: " (at start-up)",
		Library: " (another version, or other flags)",
	}
	return d.ShortName() + how[d.Kind]
}
