package results

import (
	"math"
	"strconv"

	"example.com/dcled/internal/partlist"
)

// A part is a "/name=value" of a cell's name. Its value is handled as text, in which "" stands for
// the zero of its field.

// optionalParts lists the parts that have a field of their own and that a name may lack, in the order in which it
// writes them. A new dimension needs no field, since [Key.Extra] holds any other part.
var optionalParts = []struct {
	name  string
	usual string // the value that a name leaves out, if there is one
}{
	{"terms", ""}, {"degree", "2"}, {"bits", "3072"}, {"threads", "1"}, {"bignum", ""},
	{"t", ""}, {"workers", ""}, {"transport", Local}, {"rate", ""}, {"program", PreparedProgram},
}

// A place points to the field that holds a part. At most one of its pointers is set.
type place struct {
	word  *string
	whole *int
	least uint64 // of a whole number
	real  *float64
}

// placeOf is all that ties a part's name to a field. It returns the zero place if there is no such field.
func (k *Key) placeOf(name string) place {
	switch name {
	case "scheme":
		return place{word: &k.Scheme}
	case "backend":
		return place{word: &k.Backend}
	case "n":
		return place{whole: &k.N}
	case "terms":
		return place{whole: &k.Terms, least: 1}
	case "degree":
		return place{whole: &k.Degree, least: 1}
	case "bits":
		return place{whole: &k.Bits, least: 1}
	case "threads":
		return place{whole: &k.Threads}
	case "bignum":
		return place{word: &k.Bignum}
	case "t":
		return place{whole: &k.Requests}
	case "workers":
		return place{whole: &k.Workers}
	case "transport":
		return place{word: &k.Transport}
	case "rate":
		return place{real: &k.Rate}
	case "program":
		return place{word: &k.Program}
	}
	return place{}
}

func (p place) get() string {
	switch {
	case p.word != nil:
		return *p.word
	case p.whole != nil && *p.whole != 0:
		return strconv.Itoa(*p.whole)
	case p.real != nil && *p.real != 0:
		return strconv.FormatFloat(*p.real, 'f', -1, 64) // no exponent: benchstat takes a final "-05" for GOMAXPROCS
	}
	return ""
}

// set stores a value, and reports whether a name may have it.
func (p place) set(value string) (valid bool) {
	switch {
	case p.whole != nil:
		n, err := strconv.ParseUint(value, 10, 31)
		*p.whole = int(n)
		return err == nil && n >= p.least
	case p.real != nil:
		x, err := strconv.ParseFloat(value, 64)
		*p.real = x
		return err == nil && x > 0 && !math.IsInf(x, 0)
	}
	*p.word = value
	return true
}

// Part returns the value of one part of the cell's name, such as "n" or "shape", as the name writes
// it. It is "" if the key has none.
func (k Key) Part(name string) string {
	if p := k.placeOf(name); p != (place{}) {
		return p.get()
	}
	return partlist.Value(k.Extra, name)
}

// WithPart returns the key with another value for one part, or without that part if the value is "".
// The value must be one that [ParseKey] takes.
func (k Key) WithPart(name, value string) Key {
	if p := k.placeOf(name); p != (place{}) {
		p.set(value)
	} else if k.Part(name) != value { // otherwise a name from a file keeps its own order
		k.Extra = partlist.With(k.Extra, name, value)
	}
	return k
}
