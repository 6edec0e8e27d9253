// Package catalog is the explicit lists of schemes and back ends, by the names
// that commands and result files use. Adding either is one line here.
package catalog

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/schemes"
)

// MaxThreads bounds [Config.Threads].
const MaxThreads = 256

// A Config is all that it takes to build the same scheme in another process.
type Config struct {
	Scheme  string
	Backend string // "" means Auto
	Degree  int    // 0 means 2
	Threads int    // 0 means 1

	// Bits is the size of a public-key baseline's modulus; 0 means 3072.
	// Only tests use less.
	Bits int
}

// New builds a scheme. It is cheap, since keys come later. The scheme's Info
// names what was chosen for Auto, and a scheme that brings its own arithmetic
// names that instead of the back end asked for.
func New(c Config) (schemes.Scheme, error) {
	entry, err := Lookup(c.Scheme)
	if err != nil {
		return nil, err
	}
	c.Degree = cmp.Or(c.Degree, 2)
	if err := check.Degree(entry.Name, c.Degree, entry.MaxDegree); err != nil {
		return nil, err
	}
	if c.Threads < 0 || c.Threads > MaxThreads {
		return nil, fmt.Errorf("%d threads: the number must be from 1 to %d", c.Threads, MaxThreads)
	}
	f, err := NewField(c.Backend)
	if err != nil {
		return nil, err
	}
	return entry.New(field.Parallel(f, c.Threads), c)
}

// Lookup returns the row of the scheme with the given name.
func Lookup(name string) (Scheme, error) {
	var known []string
	for _, s := range Schemes() {
		if s.Name == name {
			return s, nil
		}
		known = append(known, s.Name)
	}
	return Scheme{}, unknown("scheme", name, known)
}

func unknown(kind, name string, known []string) error {
	return fmt.Errorf("unknown %s %.80q; the known ones are %s", kind, name, strings.Join(known, ", "))
}
