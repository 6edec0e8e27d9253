// Package u128 is the portable back end: p = 2^128 - 159 in two machine words,
// in plain Go, with Winograd's pairing and one reduction per row. No branch or index
// depends on the value of an element.
package u128

import (
	"example.com/dcled/field"
	"example.com/dcled/field/internal/p128"
)

// New returns the back end.
func New() field.Field {
	return p128.New("u128", p128.Kernel{Dot: p128.Dot, Mul: p128.Mul, Scale: p128.Scale, Matrices: p128.ByRows(p128.Dot, p128.Paired)})
}
