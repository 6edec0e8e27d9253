//go:build !amd64 || purego

package avx2

import (
	"fmt"

	"example.com/dcled/field"
)

// New returns the back end, or an error that says why it cannot run here.
func New() (field.Field, error) {
	return nil, fmt.Errorf("%w: it is x86-64 assembly, and this build is for another processor or has the purego tag", field.ErrUnavailable)
}
