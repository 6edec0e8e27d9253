//go:build gmp && cgo

package bignum

import (
	"fmt"
	"math/big"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"testing"
)

func residentBytes(t *testing.T) int {
	debug.FreeOSMemory()
	data, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		t.Skip(err)
	}
	var total, resident int
	if _, err := fmt.Sscan(string(data), &total, &resident); err != nil {
		t.Fatal(err)
	}
	return resident * os.Getpagesize()
}

func TestGMPLeaksNothing(t *testing.T) {
	const calls, size = 1 << 10, 1 << 16 // a result lost on every call would be 64 MB
	n := new(big.Int).SetBit(PowerOfTwo(8*size), 0, 1)
	x := Random(n)
	round := func() int {
		for range calls {
			if (gmp{}).exp(&Modulus{n: n}, x, big.NewInt(1)).Cmp(x) != 0 {
				t.Fatal("wrong power")
			}
		}
		return residentBytes(t)
	}
	if warm, after := round(), round(); after-warm > calls*size/2 {
		t.Errorf("resident memory grew by %d bytes", after-warm)
	}
}

// Bindings that free in finalisers lose operands to a collection during a call.
func TestGMPSurvivesCollection(t *testing.T) {
	m := NewModulus(gmp{}, new(big.Int).SetBit(PowerOfTwo(1023), 0, 1))
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			for range 25 {
				x, e := Random(m.n), PowerOfTwo(500)
				want := new(big.Int).Exp(x, e, m.n)
				power, square := m.Exp(x, e), m.Square(m.Residue(x), 500)
				runtime.GC()
				if power.Cmp(want) != 0 || m.Int(square).Cmp(want) != 0 {
					t.Error("wrong power")
				}
			}
		})
	}
	wg.Wait()
}
