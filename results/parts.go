package results

import (
	"math"
	"slices"
	"strconv"

	"example.com/dcled/internal/partlist"
)

// A part is a "/name=value" of a cell's name that has a field of its own in [Key]. Its value is
// handled as text, in which "" stands for the field's zero.
type part struct {
	name  string
	usual string // the value that a name leaves out, if there is one
	get   func(*Key) string
	set   func(k *Key, value string) (valid bool)
}

// parts is the one place that ties a name to a field. It has the order in which a name lists them.
// A new dimension needs no entry here, since [Key.Extra] holds any other part.
var parts = []part{
	word("scheme", "", func(k *Key) *string { return &k.Scheme }),
	word("backend", "", func(k *Key) *string { return &k.Backend }),
	whole("n", "", 0, func(k *Key) *int { return &k.N }),
	whole("terms", "", 1, func(k *Key) *int { return &k.Terms }),
	whole("degree", "2", 1, func(k *Key) *int { return &k.Degree }),
	whole("bits", "3072", 1, func(k *Key) *int { return &k.Bits }),
	whole("threads", "1", 0, func(k *Key) *int { return &k.Threads }),
	word("bignum", "", func(k *Key) *string { return &k.Bignum }),
	whole("t", "", 0, func(k *Key) *int { return &k.Requests }),
	whole("workers", "", 0, func(k *Key) *int { return &k.Workers }),
	word("transport", Local, func(k *Key) *string { return &k.Transport }),
	{name: "rate", get: getRate, set: setRate},
	word("program", PreparedProgram, func(k *Key) *string { return &k.Program }),
}

// requiredParts is the number of parts, from the first, that every name has.
const requiredParts = 3

func partNamed(name string) (p part, found bool) {
	i := slices.IndexFunc(parts, func(p part) bool { return p.name == name })
	if i < 0 {
		return part{}, false
	}
	return parts[i], true
}

func word(name, usual string, field func(*Key) *string) part {
	get := func(k *Key) string { return *field(k) }
	set := func(k *Key, value string) bool {
		*field(k) = value
		return true
	}
	return part{name, usual, get, set}
}

func whole(name, usual string, least uint64, field func(*Key) *int) part {
	get := func(k *Key) string {
		if *field(k) == 0 {
			return ""
		}
		return strconv.Itoa(*field(k))
	}
	set := func(k *Key, value string) bool {
		n, err := strconv.ParseUint(value, 10, 31)
		*field(k) = int(n)
		return err == nil && n >= least
	}
	return part{name, usual, get, set}
}

func getRate(k *Key) string {
	if k.Rate == 0 {
		return ""
	}
	return strconv.FormatFloat(k.Rate, 'f', -1, 64) // no exponent: benchstat takes a final "-05" for GOMAXPROCS
}

func setRate(k *Key, value string) bool {
	rate, err := strconv.ParseFloat(value, 64)
	k.Rate = rate
	return err == nil && rate > 0 && !math.IsInf(rate, 0)
}

// Part returns the value of one part of the cell's name, such as "n" or "shape", as the name writes
// it. It is "" if the key has none.
func (k Key) Part(name string) string {
	if p, hasField := partNamed(name); hasField {
		return p.get(&k)
	}
	return partlist.Value(k.Extra, name)
}

// WithPart returns the key with another value for one part, or without that part if the value is "".
// The value must be one that [ParseKey] takes.
func (k Key) WithPart(name, value string) Key {
	if p, hasField := partNamed(name); hasField {
		p.set(&k, value)
		return k
	}
	if k.Part(name) != value { // otherwise a name from a file keeps its own order
		k.Extra = partlist.With(k.Extra, name, value)
	}
	return k
}
