package plan

import (
	"cmp"
	"context"
	"time"

	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/internal/measure/waiting"
	"example.com/dcled/results"
)

func (b *builder) addWaits(w Waits) error {
	options, err := w.Cluster.Resolve()
	if err := cmp.Or(w.Check(b.catalog), err); err != nil {
		return err
	}
	cells := max(len(w.Requests), 1) * max(len(w.Rates), 1)
	return b.each(w.Subjects, cells, func(c combination, bench *timing.Bench) {
		if err := options.Enough(bench.Info()); err != nil {
			b.skip(err)
			return
		}
		key := bench.Key(results.Wait)
		key.Workers, key.Transport = options.Workers, string(options.Transport)
		b.uses(c.config)
		b.makeRoom(bench.Terms() * waiting.Programs * (bench.Info().Servers + 1))
		s := &waiting.Sampler{
			Setup:      waiting.Setup{Catalog: b.catalog, Config: c.config, Size: c.size, Seed: b.Seed, Cluster: options},
			TermByTerm: bench.TermByTerm(), ForecastTime: b.Forecast,
		}
		b.held.samplers = append(b.held.samplers, s)
		for _, key.Requests = range w.Requests {
			if len(w.Rates) == 0 {
				b.addBurst(s, key, w)
			}
			for _, rate := range w.Rates {
				b.addLoad(s, key, w.Count, rate, false)
			}
		}
		if w.Sweep > 0 {
			for _, rate := range ladder() {
				key.Requests = min(max(int(rate*w.Sweep.Seconds()), leastLoad), waiting.MaxRequests)
				b.addLoad(s, key, w.Count, rate, true)
			}
		}
	})
}

func (b *builder) addBurst(s *waiting.Sampler, key results.Key, w Waits) {
	if !b.claim(key, w.Limit) {
		return
	}
	taken := 0
	c := costly{
		full: func(ctx context.Context) ([]results.Sample, time.Duration, error) { return s.Sample(ctx, key) },
		predict: func(ctx context.Context) (time.Duration, error) {
			stats, err := s.Predict(ctx, 0, key.Requests)
			return stats.Elapsed, err
		},
		// Sample i of every burst comes from forecast number i, so they share its cost.
		estimate: func(ctx context.Context) ([]results.Sample, time.Duration, error) {
			lines, cost, err := s.Estimate(ctx, key, taken)
			taken++
			return lines, cost / time.Duration(len(w.Requests)), err
		},
	}
	c.comparison = func(ctx context.Context) ([]results.Sample, time.Duration, error) {
		if length, err := c.predict(ctx); err != nil || !s.BeyondForecast(key.Requests, length) {
			return nil, 0, err
		}
		return c.estimate(ctx)
	}
	b.addCostly(key, w.Count, w.Limit, c)
}

// leastLoad is the fewest requests that have a 99th percentile.
const leastLoad = 100

// ladder returns the rates that a sweep picks from. They are fixed, so that cells
// keep their names from one run to the next.
func ladder() []float64 {
	var rates []float64
	for decade := 10.0; decade <= 1e5; decade *= 10 {
		for _, step := range []float64{1, 1.5, 2, 3, 5, 7} {
			rates = append(rates, step*decade)
		}
	}
	return rates
}

// A sweep runs the rates between these parts of the throughput of a long burst.
const idle, saturated = 0.1, 1.2

func (b *builder) addLoad(s *waiting.Sampler, key results.Key, count int, rate float64, sweep bool) {
	if key.Op, key.Rate = results.Load, rate; !b.claim(key, NoLimit) {
		return
	}
	b.add(key, count, func(ctx context.Context) ([]results.Sample, time.Duration, error) {
		if sweep {
			long, err := s.Predict(ctx, 0, waiting.MaxRequests)
			if err != nil || rate < idle*long.Throughput || rate > saturated*long.Throughput {
				return nil, 0, err
			}
		}
		return s.Sample(ctx, key)
	})
}
