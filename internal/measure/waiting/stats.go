package waiting

import (
	"slices"
	"time"

	"example.com/dcled/internal/stats"
)

// Stats sums up one burst or load in which every request succeeded.
type Stats struct {
	Requests       int
	Mean, P50, P99 time.Duration // of the waits; percentiles by nearest rank
	Elapsed        time.Duration // from the start to the last result
	Throughput     float64       // requests per second, over Elapsed
	WireBytes      float64       // per request, in both directions and over all servers
	SentBytes      float64       // the part of WireBytes that went to the servers
	Busy           time.Duration // the mean time in Eval per request, summed over the servers

	// Arrivals is the time from the start to the last arrival.
	Arrivals time.Duration
	// Estimated marks numbers that come from a [Forecast] and were not measured.
	Estimated bool
}

// Saturated reports whether the servers fell clearly behind: serving the requests took over a fifth longer than
// they took to arrive.
func (s Stats) Saturated() bool { return s.Elapsed > s.Arrivals+s.Arrivals/5 }

func summarize(requests []request, wireBytes, sentBytes int64) Stats {
	t := len(requests)
	s := Stats{Requests: t, WireBytes: float64(wireBytes) / float64(t), SentBytes: float64(sentBytes) / float64(t)}
	waits := make([]time.Duration, t)
	var wait, busy float64 // a million long waits would overflow a Duration
	for i, q := range requests {
		waits[i] = q.done - q.arrival
		wait += float64(waits[i])
		busy += float64(q.busy)
		s.Arrivals = max(s.Arrivals, q.arrival)
		s.Elapsed = max(s.Elapsed, q.done, 1)
	}
	slices.Sort(waits)
	mean := func(sum float64) time.Duration { return time.Duration(sum / float64(t)) }
	s.Mean, s.Busy = mean(wait), mean(busy)
	s.P50, s.P99 = waits[stats.Rank(50, t)], waits[stats.Rank(99, t)]
	s.Throughput = float64(t) / s.Elapsed.Seconds()
	return s
}
