package plots

import "testing"

func TestTicksReachTheBottomOfAWideTimeAxis(t *testing.T) {
	if ticks := logTicks(150, 50*minute, true, 8); ticks[0] != 1e3 || ticks[len(ticks)-1] != minute {
		t.Errorf("from 150 ns to 50 min: got %v, want 1 µs to 1 min", ticks)
	}
}
