//go:build !gmp || !cgo

package gmp

import (
	"fmt"

	"example.com/dcled/field"
)

// New returns the back end, or an error if GMP was not built in.
func New() (field.Field, error) {
	return nil, fmt.Errorf("%w: this build has no GMP; install its header (libgmp-dev) and run make build, or go build -tags gmp", field.ErrUnavailable)
}

// Version returns the version of the GMP library, or "" if it was not built in.
func Version() string { return "" }
