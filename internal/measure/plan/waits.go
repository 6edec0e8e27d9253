package plan

import (
	"cmp"
	"context"
	"time"

	"example.com/dcled/internal/measure/schedule"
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
		setup := waiting.Setup{Catalog: b.catalog, Gauge: b.gauge, Config: c.config, Size: c.size, Seed: b.Seed, Cluster: options}
		if c.newProgram {
			b.makeRoom(max(bench.Terms()*waiting.Programs, waiting.PoolBytes/bench.Info().Modulus.Size()/2))
			setup.NewPrograms = &b.held.pools
		} else {
			b.makeRoom(bench.Terms() * waiting.Programs * (bench.Info().Servers + 1))
		}
		s := &waiting.Sampler{Setup: setup, TermByTerm: bench.TermByTerm(), ForecastTime: b.Forecast}
		b.held.samplers = append(b.held.samplers, s)
		for _, key.Requests = range w.Requests {
			if len(w.Rates) == 0 {
				b.addBurst(s, key, w)
			}
			for _, rate := range w.Rates {
				b.addLoad(s, key, w.Subjects, rate, false)
			}
		}
		if w.Sweep > 0 {
			for _, rate := range sweepRates() {
				key.Requests = min(max(int(rate*w.Sweep.Seconds()), leastLoad), waiting.MaxRequests)
				b.addLoad(s, key, w.Subjects, rate, true)
			}
		}
	})
}

func (b *builder) addBurst(s *waiting.Sampler, key results.Key, w Waits) {
	if !b.claim(key, w.Limit) {
		return
	}
	c := costly{
		full: s.Runs(key), estimate: s.Estimates(key, len(w.Requests)),
		predict: func(ctx context.Context) (time.Duration, error) {
			stats, err := s.Predict(ctx, key.Requests)
			return stats.Elapsed, err
		},
	}
	c.worthComparing = func(ctx context.Context) (bool, error) {
		length, err := c.predict(ctx)
		return s.BeyondForecast(key.Requests, length), err
	}
	b.addCostly(key, w.Subjects, w.Limit, c)
}

// leastLoad is the fewest requests that have a 99th percentile.
const leastLoad = 100

// sweepRates returns the rates that a sweep picks from. They are fixed, so that cells keep their
// names from one run to the next.
func sweepRates() []float64 {
	var rates []float64
	for decade := 10.0; decade <= 1e5; decade *= 10 {
		for _, step := range []float64{1, 1.5, 2, 3, 5, 7} {
			rates = append(rates, step*decade)
		}
	}
	return rates
}

func (b *builder) addLoad(s *waiting.Sampler, key results.Key, of Subjects, rate float64, sweep bool) {
	if key.Op, key.Rate = results.Load, rate; !b.claim(key, NoLimit) {
		return
	}
	if !sweep {
		b.add(key, of, s.Runs(key), nil)
		return
	}
	included := &choice{decide: func(ctx context.Context) (bool, error) { return s.InSweep(ctx, rate) }}
	b.add(key, of, included.between(s.Runs(key), nothing), func(schedule.Step) { included.set(true) })
}
