package waiting

import (
	"context"
	"math"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/stats"
)

// A Forecast predicts bursts that are too long to run. Requests finish in rounds,
// one for each worker in a round, and rounds follow at a steady pace.
type Forecast struct {
	workers      int
	first, round float64 // nanoseconds until the first round is done, and between rounds
	wireBytes    float64
	busy         time.Duration
}

// Burst returns the prediction for t requests, marked as an estimate. Its
// Elapsed is what running the burst would cost.
func (m Forecast) Burst(t int) Stats {
	after := func(rounds float64) time.Duration {
		return time.Duration(min(m.first+rounds*m.round, math.MaxInt64/2))
	}
	wait := func(index int) time.Duration { return after(float64(index / m.workers)) }
	full := float64(t / m.workers)
	rest := float64(t % m.workers)
	return Stats{
		Requests: t, Estimated: true, WireBytes: m.wireBytes, Busy: m.busy,
		Mean: after((float64(m.workers)*full*(full-1)/2 + rest*full) / float64(t)),
		P50:  wait(stats.Rank(50, t)), P99: wait(stats.Rank(99, t)),
		Elapsed: wait(t - 1), Throughput: float64(t) / wait(t-1).Seconds(),
	}
}

// Forecast runs bursts of growing size for about the given time, and draws a
// straight line through the mean waits of the last two. The line holds whatever
// limits the pace: one server, the client, or the cores that they all share.
// It runs at least one round and then four, whatever the budget.
func (tb *Testbed) Forecast(ctx context.Context, budget time.Duration) (Forecast, error) {
	const growth = 4
	now := tb.setup.Gauge.Awake
	workers := tb.Servers.Workers
	start := now()
	if err := tb.Warm(ctx); err != nil {
		return Forecast{}, err
	}
	small, err := tb.Burst(ctx, workers)
	if err != nil {
		return Forecast{}, err
	}
	// Every request waits for one round trip. That says nothing of the pace, so it is kept out of the
	// budget and out of the line.
	roundTrip := tb.setup.Line.RoundTrip
	budget += roundTrip
	for {
		large, err := tb.Burst(ctx, growth*small.Requests)
		if err != nil {
			return Forecast{}, err
		}
		budget += roundTrip
		if now()-start+growth*(large.Elapsed-roundTrip) > budget || growth*large.Requests > cell.MaxRequests {
			small.Mean -= roundTrip
			large.Mean -= roundTrip
			forecast := fitBursts(workers, small, large)
			forecast.first += float64(roundTrip)
			return forecast, nil
		}
		small = large
	}
}

// fitBursts takes two bursts of whole rounds. The mean wait over k rounds is
// first + round*(k-1)/2.
func fitBursts(workers int, small, large Stats) Forecast {
	few, many := float64(small.Requests/workers), float64(large.Requests/workers)
	round := 2 * float64(large.Mean-small.Mean) / (many - few)
	if limit := 2 * float64(large.Mean) / (many + 1); round <= 0 || round > limit {
		round = limit // only noise gives a slope that is not positive, or a first round quicker than the rest
	}
	return Forecast{workers, float64(large.Mean) - round*(many-1)/2, round, large.WireBytes, large.Busy}
}
