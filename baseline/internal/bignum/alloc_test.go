//go:build !race

package bignum

import (
	"math/big"
	"testing"
)

// math/big keeps temporaries in a sync.Pool, which the race detector empties at random.
func TestRunDoesNotAllocateByTheStep(t *testing.T) {
	eachLibrary(t, func(t *testing.T, lib Library) {
		m := NewModulus(lib, new(big.Int).SetBit(Random(PowerOfTwo(6144)), 0, 1))
		x := m.Residue(Random(m.n))
		if allocs := testing.AllocsPerRun(1, func() { m.Square(x, 1000) }); allocs > 50 {
			t.Errorf("%v allocations in 1000 steps", allocs)
		}
	})
}
