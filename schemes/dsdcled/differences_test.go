package dsdcled

import (
	"testing"

	"example.com/dcled/schemes/poly"
)

func TestDifferencesSpreadsTheWork(t *testing.T) {
	for d := 2; d <= poly.MaxDegree; d++ {
		inside, outside := spread(d)
		even := (2<<d - 2) / d
		for j := range d {
			if load := len(inside[j]) + len(outside[j]); load < even || load > even+1 {
				t.Errorf("d = %d: server %d has %d sets, want about %d", d, j+1, load, even)
			}
		}
	}
}
