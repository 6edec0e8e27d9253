// Package bn254 is the back end on gnark-crypto's scalar field of the BN254 curve,
// a prime of 254 bits. It has room for results that would wrap around the default
// prime, at twice the storage.
package bn254

import (
	"github.com/consensys/gnark-crypto/ecc/bn254/fr"

	"example.com/dcled/field"
	"example.com/dcled/field/gnark"
)

// New returns the back end.
func New() field.Field {
	f, _ := gnark.New[fr.Vector]("bn254") // cannot fail for this field
	return f
}
