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
	// hasCounters means that Blocks are its own.
	hasCounters bool
}

// A Kind says what differs.
type Kind int

// The kinds, from the most telling to the least.
const (
	Code    Kind = iota // or data
	Count               // the same code ran more often or less
	StartUp             // other code ran before main, and can reach this
	Library             // a package from outside the repository
)

// weight guesses how much a difference matters.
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

// How says in words what differs.
func (d Difference) How() string {
	switch {
	case d.Kind == Library:
		return "another version, or other flags"
	case d.Kind == StartUp:
		return "a changed init can reach it"
	case d.Kind == Count:
		return fmt.Sprintf("same code; blocks run: %d, then %d", d.Blocks[0], d.Blocks[1])
	case d.hasCounters:
		return fmt.Sprintf("other code; blocks run: %d, then %d", d.Blocks[0], d.Blocks[1])
	}
	return "other code or data"
}
