package cell

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
)

// Operations lists what dcled bench times, in the order that wastes the least set-up.
func Operations() []results.Op {
	return []results.Op{results.KeyGen, results.Enc, results.Prepare, results.Eval, results.Dec}
}

// Steps lists what dcled bench times only if it is asked to.
func Steps() []results.Op {
	return []results.Op{results.Mul, results.Dot, results.MatVec, results.Masks, results.Encode, results.Decode}
}

// IsStep reports whether op is one of the [Steps], or the gate's own.
func IsStep(op results.Op) bool { return op == results.ReadTable || slices.Contains(Steps(), op) }

// OfOperation returns the cell of one operation under the conditions of k.
func OfOperation(k results.Key, op results.Op) results.Key {
	k.Op = op
	switch op {
	case results.ReadTable:
		return results.Key{Op: op, N: k.N}
	case results.Mul, results.Dot, results.Masks:
		return Prime.With(results.Key{Op: op, N: k.N, Backend: k.Backend}, Prime.Of(k))
	case results.MatVec:
		return Prime.With(results.Key{Op: op, N: k.N, Backend: k.Backend, Threads: k.Threads}, Prime.Of(k))
	case results.Store:
		return WithoutRole(Shape.Without(Terms.Without(Program.Without(k))), Traffic)
	case results.KeyGen, results.Enc, results.Tabulate, results.Encode, results.Decode: // those see no program
		return Program.Without(k)
	}
	return k
}

// Config returns what it takes to build a cell's scheme.
func Config(k results.Key) catalog.Config {
	return catalog.Config{
		Scheme: k.Scheme, Backend: k.Backend, Prime: PrimeOf(k), Degree: k.Degree, Threads: k.Threads, Bits: k.Bits, Settings: settingsOf(k),
	}
}

// SizeOf returns the size of a cell's programs.
func SizeOf(cat catalog.Catalog, k results.Key) (workload.Size, error) {
	if k.Terms > 0 {
		return workload.Sparse(k.N, DegreeOf(k), k.Terms)
	}
	entry, err := cat.Shape(cmp.Or(Shape.Of(k), Shape.Default))
	if err != nil {
		return workload.Size{}, err
	}
	size, err := workload.Shaped(&entry.New, k.N, DegreeOf(k))
	if err != nil && Shape.Of(k) != "" {
		err = fmt.Errorf("the shape %s: %w", entry.Name, err)
	}
	return size, err
}

// DegreeOf returns the degree of a cell's program.
func DegreeOf(k results.Key) int { return cmp.Or(k.Degree, 2) }

// WithoutRole returns what a cell has in common with all that differ from it only in that role.
func WithoutRole(k results.Key, role Role) results.Key {
	for _, d := range Dimensions {
		if d.Role == role {
			k = d.Without(k)
		}
	}
	return k
}

// Describe lists the values of a cell that differ from the defaults, without its subject.
func Describe(k results.Key) string {
	var phrases []string
	for _, d := range DimensionsOf(k) {
		if value := d.Of(k); value != "" && d.Role != Subject {
			phrases = append(phrases, d.Phrase(value))
		}
	}
	return strings.Join(phrases, ", ")
}
