//go:build !purego

package u64

import (
	"testing"

	"golang.org/x/sys/cpu"
)

// New passes over this matrix on a processor with IFMA.
func TestAVX2Matrix(t *testing.T) {
	if !cpu.X86.HasAVX2 {
		t.Skip("the processor has no AVX2")
	}
	checkMatrix(t, avx2.newTiles)
}
