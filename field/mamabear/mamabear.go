// Package mamabear is the back end on gnark-crypto's field of order
// 2^49 - 2^34 + 1, whose products take 8 elements at a time with AVX-512 IFMA. It
// takes under half the storage, but a forged answer to a quadratic program passes
// verification with probability 2^-48.
package mamabear

import (
	"github.com/consensys/gnark-crypto/field/mamabear"

	"example.com/dcled/field"
	"example.com/dcled/field/gnark"
)

// New returns the back end.
func New() field.Field {
	f, _ := gnark.New[mamabear.Vector]("mamabear") // cannot fail for this field
	return f
}
