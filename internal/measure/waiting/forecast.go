package waiting

import (
	"context"
	"math"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/stats"
)

// A Forecast predicts bursts that are too long to run. Its model is that requests finish in rounds. In each
// round every worker finishes one request, and rounds follow each other at a steady pace.
//
// It is measured without the simulated link, on which one request could take hours. [Forecast.Burst] adds the
// link by calculation.
type Forecast struct {
	workers              int
	first, round         float64 // nanoseconds until the first round is done, and between rounds
	wireBytes, sentBytes float64 // per request
	busy                 time.Duration
}

// Burst returns the prediction for t requests over a link, marked as an estimate. Its Elapsed is how long it
// would take to run the burst.
//
// Every request waits for one round trip, and for its own bytes each way. It also waits for the requests before
// it. Those move at the pace of whichever is slowest: the computing, the upload or the download.
func (m Forecast) Burst(t int, line cell.Line) Stats {
	up := float64(line.Transfer(m.sentBytes))
	down := float64(line.Transfer(m.wireBytes - m.sentBytes))
	alone := m.first + float64(line.RoundTrip) + up + down
	wait := func(index int) float64 {
		return alone + max(float64(index/m.workers)*m.round, float64(index)*max(up, down))
	}
	var sum float64
	for index := range t {
		sum += wait(index)
	}
	capped := func(ns float64) time.Duration { return time.Duration(min(ns, math.MaxInt64/2)) }
	return Stats{
		Requests: t, Estimated: true, WireBytes: m.wireBytes, SentBytes: m.sentBytes, Busy: m.busy,
		Mean: capped(sum / float64(t)),
		P50:  capped(wait(stats.Rank(50, t))), P99: capped(wait(stats.Rank(99, t))),
		Elapsed: capped(wait(t - 1)), Throughput: float64(t) / capped(wait(t-1)).Seconds(),
	}
}

// growth is how many times larger each burst of a forecast is than the one before.
const growth = 4

// Forecast runs bursts of growing size for about the given time, and fits a straight line through the mean
// waits of the last two. Such a fit is right whatever limits the pace: one server, the client, or the cores
// that they all share. It needs two points, so bursts of one round and of four run whatever the budget.
func (tb *Testbed) Forecast(ctx context.Context, budget time.Duration) (Forecast, error) {
	now := tb.setup.Gauge.Awake
	workers := tb.Servers.Workers
	start := now()
	if err := tb.Warm(ctx); err != nil {
		return Forecast{}, err
	}
	small, err := tb.unshapedBurst(ctx, workers)
	if err != nil {
		return Forecast{}, err
	}
	for {
		large, err := tb.unshapedBurst(ctx, growth*small.Requests)
		if err != nil {
			return Forecast{}, err
		}
		if now()-start+growth*large.Elapsed > budget || growth*large.Requests > cell.MaxRequests {
			return fitBursts(workers, small, large), nil
		}
		small = large
	}
}

// fitBursts makes a forecast from two bursts, each a whole number of rounds. It solves for first and round,
// given that the mean wait over k rounds is first + round*(k-1)/2.
func fitBursts(workers int, small, large Stats) Forecast {
	few, many := float64(small.Requests/workers), float64(large.Requests/workers)
	round := 2 * float64(large.Mean-small.Mean) / (many - few)
	if limit := 2 * float64(large.Mean) / (many + 1); round <= 0 || round > limit {
		round = limit // only noise gives a slope that is not positive, or a first round quicker than the rest
	}
	return Forecast{workers, float64(large.Mean) - round*(many-1)/2, round, large.WireBytes, large.SentBytes, large.Busy}
}
