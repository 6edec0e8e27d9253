package monomial

import (
	"math"
	"math/big"
	"testing"
)

func TestCountNeverWraps(t *testing.T) {
	for _, n := range []int{1, 2, 30, 46341, 50001, 65536, 1<<24 + 1} {
		for degree := range 9 {
			want := new(big.Int).Binomial(int64(n+degree-1), int64(degree))
			if want.Cmp(big.NewInt(math.MaxInt)) > 0 {
				want.SetInt64(math.MaxInt)
			}
			if got := Count(n, degree); int64(got) != want.Int64() {
				t.Errorf("Count(%d, %d) = %d, want %v", n, degree, got, want)
			}
		}
	}
}
