package plots

import (
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"example.com/dcled/internal/render/chart"
)

func TestTicksReachTheBottomOfAWideTimeAxis(t *testing.T) {
	if ticks := logTicks(150, 50*minute, true, 8); ticks[0] != 1e3 || ticks[len(ticks)-1] != minute {
		t.Errorf("from 150 ns to 50 min: got %v, want 1 µs to 1 min", ticks)
	}
}

func TestTicksOfKeySizesAndRatios(t *testing.T) {
	for want, c := range map[string]struct {
		spec   chart.Axis
		values []float64
	}{
		"1024 3072":              {chart.Axis{Discrete: true}, []float64{3072, 1024, 1024}},
		"1 2 5 10":               {chart.Axis{Ratio: true}, []float64{8, 10}},
		"0.1 0.2 0.5 1":          {chart.Axis{Ratio: true}, []float64{0.1, 0.12}},
		"0.962 0.98 1 1.02 1.04": {chart.Axis{Ratio: true}, []float64{0.97, 1.01}},
	} {
		var a plot.Axis
		var labels []string
		setAxis(&a, c.spec, c.values, 7)
		for _, tick := range a.Tick.Marker.Ticks(a.Min, a.Max) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
