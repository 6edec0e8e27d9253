package waiting

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/quiet"
)

// simulate returns a burst through two stages, each first come, first served with
// its own workers: a server, and then the client.
func simulate(t, workers int, eval, decrypt time.Duration) Stats {
	requests := make([]request, t)
	for i := range requests {
		ready := time.Duration(i/workers+1) * eval
		if i >= workers {
			ready = max(ready, requests[i-workers].done)
		}
		requests[i] = request{done: ready + decrypt, busy: eval}
	}
	return summarize(requests, 0, 0)
}

func checkModel(t *testing.T, m Forecast, eval, decrypt time.Duration) {
	t.Helper()
	for _, size := range []int{1, 10, 101, 10000} {
		got, want := m.Burst(size, cell.Line{}), simulate(size, m.workers, eval, decrypt)
		off := max((got.Mean - want.Mean).Abs(), (got.P50 - want.P50).Abs(), (got.P99 - want.P99).Abs(), (got.Elapsed - want.Elapsed).Abs())
		if off > time.Microsecond || math.Abs(got.Throughput/want.Throughput-1) > 1e-6 || !got.Estimated {
			t.Errorf("%d workers: got %+v, want %+v", m.workers, got, want)
		}
	}
}

func TestLineThroughTwoBursts(t *testing.T) {
	for _, workers := range []int{1, 3} {
		for _, decrypt := range []time.Duration{time.Millisecond, time.Second} {
			const eval = 40 * time.Millisecond
			checkModel(t, fitBursts(workers, simulate(4*workers, workers, eval, decrypt), simulate(16*workers, workers, eval, decrypt)), eval, decrypt)
		}
	}
}

func TestNoiseCannotMakeWaitsShrink(t *testing.T) {
	m := fitBursts(1, Stats{Requests: 1, Mean: time.Hour}, simulate(4, 1, time.Second, 0))
	checkModel(t, m, time.Second, 0)
}

func TestOnlyTermsAreScaled(t *testing.T) {
	const fixed, terms, decrypt = 20 * time.Millisecond, 100 * time.Millisecond, 500 * time.Millisecond
	for _, scale := range []time.Duration{1, 400} {
		m := fitTerms(2, simulate(2, 2, fixed, decrypt), simulate(2, 2, fixed+terms, decrypt), float64(scale))
		checkModel(t, m, fixed+scale*terms, decrypt)
	}
}

func TestTheSlowestPartSetsThePace(t *testing.T) {
	const ms = time.Millisecond
	line := cell.Line{BitsPerSecond: 8000, RoundTrip: time.Second} // a byte takes 1 ms
	for name, c := range map[string]struct{ up, down, queued time.Duration }{
		"the servers":  {2, 3, 2 * 10}, // the last of six requests waits for two rounds
		"the upload":   {8, 3, 5 * 8},
		"the download": {2, 6, 5 * 6},
	} {
		m := Forecast{workers: 2, first: 10e6, round: 10e6, wireBytes: float64(c.up + c.down), sentBytes: float64(c.up)}
		want := line.RoundTrip + (10+c.up+c.down+c.queued)*ms
		if got := m.Burst(6, line).Elapsed; (got - want).Abs() > time.Microsecond {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestForecastsRun(t *testing.T) {
	reduced, err := OpenReduced(t.Context(), Setup{Catalog: catalog.Builtin(), Gauge: quiet.New(), Config: catalog.Config{Scheme: "dced-jl", Bits: 1024}, Size: dense(t, 500)})
	if err != nil {
		t.Fatal(err)
	}
	defer reduced.Close()
	if want := 125249.0 / 77; reduced.scale != want {
		t.Errorf("scale %v, want %v", reduced.scale, want)
	}
	for _, forecast := range []func(context.Context, time.Duration) (Forecast, error){reduced.Forecast, open(t, "dcled", 2).Forecast} {
		m, err := forecast(t.Context(), 0)
		if s := m.Burst(10000, cell.Line{}); err != nil || s.Mean <= m.Burst(10, cell.Line{}).Mean || !s.Estimated {
			t.Errorf("got %+v, %v", s, err)
		}
	}
	if _, err := OpenReduced(t.Context(), Setup{Catalog: catalog.Builtin(), Gauge: quiet.New(), Config: catalog.Config{Scheme: "dcled"}, Size: dense(t, 500)}); err == nil {
		t.Error("opened a reduced testbed for a scheme that does not work term by term")
	}
}

// BenchmarkForecast holds each kind of forecast against the burst that it
// predicts. The ratios should be within 0.15 of 1.
func BenchmarkForecast(b *testing.B) {
	for _, c := range []struct {
		scheme  string
		n, t    int
		reduced bool
	}{
		{"dcled", 500, 50000, false},
		{"vdcled", 500, 10000, false},
		{"dced-paillier-batched", 500, 100, false},
		{"dced-paillier", 50, 5, true},
		{"dced-jl", 70, 10, true},
	} {
		b.Run(fmt.Sprintf("scheme=%s/n=%d/t=%d", c.scheme, c.n, c.t), func(b *testing.B) {
			setup := Setup{Catalog: catalog.Builtin(), Gauge: quiet.New(), Config: catalog.Config{Scheme: c.scheme}, Size: dense(b, c.n)}
			testbed, err := Open(b.Context(), setup)
			if err != nil {
				b.Fatal(err)
			}
			defer testbed.Close()
			forecast := testbed.Forecast
			if c.reduced {
				reduced, err := OpenReduced(b.Context(), setup)
				if err != nil {
					b.Fatal(err)
				}
				defer reduced.Close()
				forecast = reduced.Forecast
			}
			var predicted, measured time.Duration
			for b.Loop() {
				model, forecastErr := forecast(b.Context(), 500*time.Millisecond)
				burst, burstErr := testbed.Burst(b.Context(), c.t)
				if err := errors.Join(forecastErr, burstErr); err != nil {
					b.Fatal(err)
				}
				predicted, measured = predicted+model.Burst(c.t, cell.Line{}).Mean, measured+burst.Mean
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(predicted)/float64(measured), "predicted/measured")
		})
	}
}
