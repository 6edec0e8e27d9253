// Package cell says what can differ between the things that are measured. A cell is one of them, and
// a [results.Key] names it. Flags, experiment files, grids, the gate and the report all read the one
// table of [Dimensions], so a new dimension needs one entry there and the code that uses its value.
package cell

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"example.com/dcled/field"
	"example.com/dcled/results"
)

// A Dimension is one way in which cells differ. Its values are handled as text, written as in the
// name of a result.
type Dimension struct {
	Name string // in the name of a result
	Flag string // of bench and wait, and the key in an experiment file; "" if users do not choose it
	Role Role
	Kind Kind

	// Default is the value that the name of a result leaves out; "" if there is none.
	Default string
	// Optional marks a dimension that only some schemes have; see [OfScheme].
	Optional bool

	Placeholder, Help string // of its flag
	Label             string // on an axis
	phrase            string // a value in a sentence, with %s in its place; "" means "NAME = %s"

	check func(value string) error // nil if any value will do, or if only the catalogue can tell
}

// A Role says what a dimension describes. Cells are sorted by their dimensions in this order.
type Role int

// The roles. Only a wait has the last two.
const (
	Subject Role = iota // the code that runs
	Variant             // how that code is set up
	Size                // of the program
	Servers
	Traffic // what is sent to the servers
)

// A Kind is the type of a dimension's values.
type Kind int

// The kinds.
const (
	Word Kind = iota
	Whole
	Real
	Modulus // a prime, which a name has in decimal
)

// OnlyForWaits reports whether operations lack the dimension.
func (d *Dimension) OnlyForWaits() bool { return d.Role >= Servers }

// Of returns a cell's value. It is "" if the cell has the default, or lacks the dimension.
func (d *Dimension) Of(k results.Key) string { return k.Part(d.Name) }

// With returns the cell with another value, which is valid or "".
func (d *Dimension) With(k results.Key, value string) results.Key {
	if value == d.Default {
		value = ""
	}
	return k.WithPart(d.Name, value)
}

// Spelled is like [Dimension.With], but keeps a default in the key, where [Describe] shows it.
func (d *Dimension) Spelled(k results.Key, value string) results.Key {
	return k.WithPart(d.Name, value)
}

// Without returns what the cell has in common with all that differ from it in this dimension alone.
func (d *Dimension) Without(k results.Key) results.Key { return d.With(k, "") }

// Parse checks a value as a user wrote it, and returns it as the name of a result has it.
func (d *Dimension) Parse(text string) (value string, err error) {
	switch d.Kind {
	case Word:
		value = text
	case Whole:
		x, err := strconv.ParseInt(text, 0, 32) // base 0 reads 1_000 and 0x10
		if err != nil {
			return "", fmt.Errorf("%s needs a whole number of up to 9 digits, not %.80q", d.Flag, text)
		}
		value = strconv.FormatInt(x, 10)
	case Real:
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return "", fmt.Errorf("%s needs a number, not %.80q", d.Flag, text)
		}
		value = strconv.FormatFloat(x, 'f', -1, 64)
	case Modulus:
		m, err := field.ParsePrime(text)
		return m.String(), err
	}
	if d.check != nil {
		err = d.check(value)
	}
	return value, err
}

// ParseAll is [Dimension.Parse] for a list, which must not be empty.
func (d *Dimension) ParseAll(texts []string) ([]string, error) {
	if len(texts) == 0 {
		return nil, fmt.Errorf("%s is an empty list", d.Flag)
	}
	values := make([]string, len(texts))
	for i, text := range texts {
		var err error
		if values[i], err = d.Parse(text); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Short returns a value as a reader wants it.
func (d *Dimension) Short(value string) string {
	if p, ok := new(big.Int).SetString(value, 10); ok && d.Kind == Modulus {
		return ShortPrime(p)
	}
	return value
}

// Phrase names a value in a sentence, as in "n = 10".
func (d *Dimension) Phrase(value string) string {
	if d.phrase == "" {
		return d.Name + " = " + value
	}
	phrase := fmt.Sprintf(d.phrase, d.Short(value))
	return cmp.Or(irregular[phrase], phrase)
}

var irregular = map[string]string{"0 terms": "all terms", "1 terms": "1 term", "1 threads": "1 thread", "1 workers": "1 worker"}

// CompareValues orders two values: numbers by size, and words by the alphabet after the default.
func (d *Dimension) CompareValues(a, b string) int {
	x, errA := strconv.ParseFloat(cmp.Or(a, d.Default, "0"), 64)
	y, errB := strconv.ParseFloat(cmp.Or(b, d.Default, "0"), 64)
	if errA == nil && errB == nil {
		return cmp.Or(cmp.Compare(x, y), cmp.Compare(a, b))
	}
	return cmp.Compare(a, b)
}

// Compare orders cells by the roles of their dimensions, and last by operation.
func Compare(a, b results.Key) int {
	for _, d := range byRole {
		if x, y := d.Of(a), d.Of(b); x != y {
			return d.CompareValues(x, y)
		}
	}
	for _, d := range DimensionsOf(a, b)[len(Dimensions):] {
		if x, y := d.Of(a), d.Of(b); x != y {
			return d.CompareValues(x, y)
		}
	}
	return cmp.Or(cmp.Compare(a.Extra, b.Extra), cmp.Compare(a.Op, b.Op))
}

var byRole = slices.SortedStableFunc(slices.Values(Dimensions), func(a, b *Dimension) int { return cmp.Compare(a.Role, b.Role) })
