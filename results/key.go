package results

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// An Op is a timed operation.
type Op string

// The operations; see also [EvalOf].
const (
	KeyGen  Op = "KeyGen"
	Prepare Op = "Prepare"
	Enc     Op = "Enc"
	Eval    Op = "Eval"
	Dec     Op = "Dec"
	// Tabulate is what the servers of some schemes do once with a batch; see schemes.Tabulate.
	Tabulate Op = "Tabulate"
	Wait     Op = "Wait"
	Load     Op = "Load"
)

// EvalOf is the evaluation of one server, counted from 1.
func EvalOf(server int) Op { return Eval + Op(strconv.Itoa(server)) }

// The transports.
const (
	Local = "local"
	GRPC  = "grpc"
)

// The values of [Key.Program].
const (
	PreparedProgram = "prepared" // laid out before the timer starts
	NewProgram      = "new"      // every call starts from the program's bytes
	ReusedProgram   = "reused"   // laid out for other labels, and every call binds it to new ones
)

// A Key names a cell: one thing measured. A zero field means the default, or
// that the part does not apply. Compare keys in their [Key.Canonical] form.
type Key struct {
	Op        Op
	Scheme    string
	Backend   string
	N         int     // inputs
	Terms     int     // of a sparse program; 0 for a dense one
	Degree    int     // default 2
	Bits      int     // of a public-key modulus; default 3072
	Threads   int     // default 1
	Program   string  // default PreparedProgram
	Bignum    string  // big-number library used beside a field back end
	Requests  int     // t, the size of a burst
	Workers   int     // per server
	Transport string  // default Local
	Rate      float64 // requests per second, open loop
	Extra     string  // "/key=value" parts unknown to this version
	Estimated bool    // not run in full
}

// Canonical returns k with defaults set to zero, as [ParseKey] returns them.
func (k Key) Canonical() Key {
	if k.Degree == 2 {
		k.Degree = 0
	}
	if k.Bits == 3072 {
		k.Bits = 0
	}
	if k.Threads == 1 {
		k.Threads = 0
	}
	if k.Program == PreparedProgram {
		k.Program = ""
	}
	if k.Transport == Local {
		k.Transport = ""
	}
	return k
}

// String returns the cell's name, without the prefix "Benchmark".
func (k Key) String() string {
	k = k.Canonical()
	name := fmt.Sprintf("%s/scheme=%s/backend=%s/n=%d", k.Op, k.Scheme, k.Backend, k.N)
	part := func(key, value string) {
		if value != "" && value != "0" {
			name += "/" + key + "=" + value
		}
	}
	part("terms", strconv.Itoa(k.Terms))
	part("degree", strconv.Itoa(k.Degree))
	part("bits", strconv.Itoa(k.Bits))
	part("threads", strconv.Itoa(k.Threads))
	part("bignum", k.Bignum)
	part("t", strconv.Itoa(k.Requests))
	part("workers", strconv.Itoa(k.Workers))
	part("transport", k.Transport)
	// No exponent: benchstat takes a final "-05" for GOMAXPROCS.
	part("rate", strconv.FormatFloat(k.Rate, 'f', -1, 64))
	part("program", k.Program) // last, where readers that do not know it keep it as Extra
	name += k.Extra
	if k.Estimated {
		name += "/estimated=true"
	}
	return name
}

// ParseKey is the inverse of [Key.String].
func ParseKey(name string) (Key, error) {
	parts := strings.Split(name, "/")
	k := Key{Op: Op(parts[0])}
	seen := map[string]bool{}
	for _, part := range parts[1:] {
		key, value, _ := strings.Cut(part, "=")
		if seen[key] || value == "" || !k.set(key, value) {
			return Key{}, fmt.Errorf("bad part %q in the name %q", part, name)
		}
		seen[key] = true
	}
	if k.Op == "" || !seen["scheme"] || !seen["backend"] || !seen["n"] {
		return Key{}, fmt.Errorf("the name %q lacks an operation, scheme, backend or n", name)
	}
	return k.Canonical(), nil
}

// set stores one part of a name and reports whether its value is valid.
func (k *Key) set(key, value string) bool {
	count := func(field *int) bool {
		n, err := strconv.ParseUint(value, 10, 31)
		*field = int(n)
		return err == nil
	}
	switch key {
	case "scheme":
		k.Scheme = value
	case "backend":
		k.Backend = value
	case "n":
		return count(&k.N)
	case "degree":
		return count(&k.Degree) && k.Degree > 0
	case "terms":
		return count(&k.Terms) && k.Terms > 0
	case "bits":
		return count(&k.Bits) && k.Bits > 0
	case "threads":
		return count(&k.Threads)
	case "program":
		k.Program = value
	case "bignum":
		k.Bignum = value
	case "t":
		return count(&k.Requests)
	case "workers":
		return count(&k.Workers)
	case "transport":
		k.Transport = value
	case "rate":
		rate, err := strconv.ParseFloat(value, 64)
		k.Rate = rate
		return err == nil && rate > 0 && !math.IsInf(rate, 0)
	case "estimated":
		k.Estimated = value == "true"
		return k.Estimated || value == "false"
	default:
		k.Extra += "/" + key + "=" + value
	}
	return true
}
