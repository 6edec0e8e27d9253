//go:build !purego

package adx

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/mulx"
	"example.com/dcled/field/internal/p128"
)

func newBackend(m *p128.Prime) (field.Field, error) {
	if !mulx.Supported() {
		return nil, fmt.Errorf("%w: this processor lacks BMI2 or ADX", field.ErrUnavailable)
	}
	return p128.New("adx", mulx.Kernel(m)), nil
}
