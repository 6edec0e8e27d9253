package results

import (
	"fmt"
	"slices"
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
	// Store is the wait for encrypting n inputs and uploading their shares.
	Store Op = "Store"
)

// The steps, which are parts of an operation timed by themselves. Only the last two have a scheme.
const (
	Mul       Op = "Mul"    // n independent products
	Dot       Op = "Dot"    // the sum of n products
	MatVec    Op = "MatVec" // a triangular matrix of n rows times a vector
	Masks     Op = "Masks"  // two values of the PRF for each of n labels
	ReadTable Op = "Read"   // a table of n rows; it has no back end either, and only the gate times it
	Encode    Op = "Encode" // one server's shares of n inputs, to bytes
	Decode    Op = "Decode" // and back
)

// HasScheme reports whether the operation's cells name a scheme.
func (op Op) HasScheme() bool { return !slices.Contains([]Op{Mul, Dot, MatVec, Masks, ReadTable}, op) }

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
	Extra     string  // all other parts, as "/name=value"; see [Key.Part]
	Estimated bool    // not run in full
}

// Canonical returns k with defaults set to zero, as [ParseKey] returns them.
func (k Key) Canonical() Key {
	if !k.Op.HasScheme() { // older files name one, called none
		k.Scheme = ""
	}
	if k.Op == ReadTable {
		k.Backend = ""
	}
	for _, p := range optionalParts {
		if p.usual != "" && k.Part(p.name) == p.usual {
			k = k.WithPart(p.name, "")
		}
	}
	return k
}

// String returns the cell's name, without the prefix "Benchmark".
func (k Key) String() string {
	k = k.Canonical()
	name := string(k.Op)
	if k.Op.HasScheme() {
		name += "/scheme=" + k.Scheme
	}
	if k.Op != ReadTable {
		name += "/backend=" + k.Backend
	}
	name += "/n=" + strconv.Itoa(k.N)
	for _, p := range optionalParts {
		if value := k.Part(p.name); value != "" {
			name += "/" + p.name + "=" + value
		}
	}
	name += k.Extra
	if k.Estimated {
		name += "/estimated=true"
	}
	return name
}

// ParseKey is the inverse of [Key.String].
func ParseKey(name string) (Key, error) {
	pieces := strings.Split(name, "/")
	k := Key{Op: Op(pieces[0])}
	seen := map[string]bool{}
	for _, piece := range pieces[1:] {
		key, value, _ := strings.Cut(piece, "=")
		if seen[key] || value == "" || !k.parse(key, value) {
			return Key{}, fmt.Errorf("bad part %q in the name %q", piece, name)
		}
		seen[key] = true
	}
	if k.Op == "" || k.Op.HasScheme() && !seen["scheme"] || k.Op != ReadTable && !seen["backend"] || !seen["n"] {
		return Key{}, fmt.Errorf("the name %q lacks an operation, scheme, backend or n", name)
	}
	return k.Canonical(), nil
}

// parse stores one part of a name and reports whether its value is valid.
func (k *Key) parse(name, value string) bool {
	if p := k.placeOf(name); p != (place{}) {
		return p.set(value)
	}
	if name == "estimated" {
		k.Estimated = value == "true"
		return k.Estimated || value == "false"
	}
	k.Extra += "/" + name + "=" + value
	return true
}
