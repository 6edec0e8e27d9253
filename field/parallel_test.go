package field

import (
	"math"
	"testing"
)

// A row that is in no band would silently be left out of every product. The sizes are those at
// which the arithmetic on entries and threads passes 32 bits, or 64.
func TestBandsCoverEveryRow(t *testing.T) {
	for _, n := range []int{1000, 5000, 8000, 11583} {
		triangle := Shape{Columns: n, Starts: make([]int, n)}
		for i := range triangle.Starts {
			triangle.Starts[i] = i
		}
		for _, threads := range []int{2, 8, 64, 256, math.MaxInt} {
			next := 0
			for _, b := range (parallel{threads: threads}).bands(triangle) {
				if size := b.shape(triangle).Entries(); b.lo != next || size > triangle.Entries()/4 {
					t.Fatalf("n = %d, %d threads: the band %v follows row %d and has %d entries", n, threads, b, next-1, size)
				}
				next = b.hi
			}
			if next != n {
				t.Errorf("n = %d, %d threads: the bands cover %d rows", n, threads, next)
			}
		}
	}
}
