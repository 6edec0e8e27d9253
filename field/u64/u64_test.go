package u64

import (
	"testing"

	"example.com/dcled/field/fieldtest"
)

// The catalogue's tests cover the matrix that New picks for this processor.
func TestPortableMatrix(t *testing.T) { fieldtest.Run(t, backend{newRows}) }
