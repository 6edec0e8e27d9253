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
	// A Montgomery product with R^2 takes plain words into Montgomery form.
	var r2 fr.Element
	r2.Inverse(&fr.Element{1})
	from := func(e field.Elem) fr.Element {
		z := fr.Element(e)
		z.Mul(&z, &r2)
		return z
	}
	to := func(e fr.Element) field.Elem { return e.Bits() }
	return gnark.New[fr.Vector]("bn254", fr.Modulus(), from, to)
}
