// Package goldilocks is the back end on gnark-crypto's field of order
// 2^64 - 2^32 + 1. It halves the storage, but a forged answer to a quadratic
// program passes verification with probability 2^-63.
package goldilocks

import (
	"github.com/consensys/gnark-crypto/field/goldilocks"

	"example.com/dcled/field"
	"example.com/dcled/field/gnark"
)

// New returns the back end.
func New() field.Field {
	f, _ := gnark.New[goldilocks.Vector]("goldilocks") // cannot fail for this field
	return f
}
