//go:build !amd64 || purego

package adx

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/p128"
)

func newBackend(*p128.Prime) (field.Field, error) {
	return nil, fmt.Errorf("%w: it is x86-64 assembly, and this build is for another processor or has the purego tag", field.ErrUnavailable)
}
