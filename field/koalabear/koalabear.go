// Package koalabear is the back end on gnark-crypto's field of order
// 2^31 - 2^24 + 1, whose products take 16 elements at a time with AVX-512. It
// takes a quarter of the storage, but a forged answer to a quadratic program
// passes verification with probability 2^-30: about one in a billion.
package koalabear

import (
	"github.com/consensys/gnark-crypto/field/koalabear"

	"example.com/dcled/field"
	"example.com/dcled/field/gnark"
)

// New returns the back end.
func New() field.Field {
	f, _ := gnark.New[koalabear.Vector]("koalabear") // cannot fail for this field
	return f
}
