package waiting

import (
	"testing"
	"time"
)

// A percentile is the least wait that so many percent of the requests do not exceed.
func TestPercentilesAreByNearestRank(t *testing.T) {
	for count, want := range map[int][2]time.Duration{1: {1, 1}, 2: {1, 2}, 3: {2, 3}, 60: {30, 60}, 99: {50, 99}, 100: {50, 99}, 101: {51, 100}, 199: {100, 198}} {
		requests := make([]request, count)
		for i := range requests {
			requests[i].done = time.Duration(count - i)
		}
		if s := summarize(requests, 0, 0); s.P50 != want[0] || s.P99 != want[1] {
			t.Errorf("waits from 1 to %d ns: P50 is %v and P99 %v, want %v", count, s.P50, s.P99, want)
		}
	}
}
