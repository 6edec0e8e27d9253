//go:build !gmp || !cgo

package gmp

import (
	"fmt"
	"math/big"

	"example.com/dcled/field"
)

// New returns the back end at the default prime, or an error if GMP was not built in.
func New() (field.Field, error) {
	return nil, fmt.Errorf("%w: this build has no GMP; install its header (libgmp-dev) and run make build, or go build -tags gmp", field.ErrUnavailable)
}

// NewMod is [New] at any prime of 16 to 256 bits.
func NewMod(*big.Int) (field.Field, error) { return New() }

// Version returns the version of the GMP library, or "" if it was not built in.
func Version() string { return "" }
