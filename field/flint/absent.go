//go:build !flint || !cgo

package flint

import (
	"fmt"
	"math/big"

	"example.com/dcled/field"
)

// New returns the back end at the default prime, or an error if FLINT was not built in.
func New() (field.Field, error) {
	return nil, fmt.Errorf("%w: this build has no FLINT; install its headers (libflint-dev) and run make build, or go build -tags flint", field.ErrUnavailable)
}

// NewMod is [New] at any prime of 16 to 256 bits.
func NewMod(*big.Int) (field.Field, error) { return New() }
