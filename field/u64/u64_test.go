package u64

import (
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/fieldtest"
)

// The catalogue's tests cover the matrix that New picks for this processor.
func TestPortableMatrix(t *testing.T) { checkMatrix(t, newRows) }

func checkMatrix(t *testing.T, matrix newMatrix) {
	fieldtest.Run(t, &backend{newPrime(field.Modulus{defaultPrime}), matrix})
	for _, p := range []uint64{65537, 1<<61 - 1, 0x85b3f83a0022c7ad} {
		if err := fieldtest.CheckBriefly(&backend{newPrime(field.Modulus{p}), matrix}); err != nil {
			t.Errorf("modulo %d: %v", p, err)
		}
	}
}
