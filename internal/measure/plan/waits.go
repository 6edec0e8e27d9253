package plan

import (
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/internal/measure/waiting"
	"example.com/dcled/internal/results"
	"example.com/dcled/internal/server/cluster"
)

func (b *builder) addWaits(w Waits) error {
	options, err := w.check()
	if err != nil {
		return err
	}
	return b.each(w.Subjects, func(c catalog.Config, bench *timing.Bench) error {
		key, servers := bench.Key(results.Wait), bench.Info().Servers
		key.Workers, key.Transport = options.Workers, string(options.Transport)
		if given := len(options.Servers); given > 0 && given < servers {
			return fmt.Errorf("%s needs %d servers, but --servers names %d", c.Scheme, servers, given)
		}
		b.makeRoom(bench.Terms() * waiting.Programs * (servers + 1))
		r := &rig{
			setup:      waiting.Setup{Config: c, N: key.N, Seed: b.Seed, Cluster: options},
			termByTerm: bench.TermByTerm(), forecast: b.Forecast,
		}
		b.held.rigs = append(b.held.rigs, r)
		for _, key.Requests = range w.Requests {
			if len(w.Rates) == 0 {
				b.addBurst(r, key, w)
			}
			for _, rate := range w.Rates {
				b.addLoad(r, key, rate, false)
			}
		}
		if w.Sweep > 0 {
			for _, rate := range ladder() {
				key.Requests = min(max(int(rate*w.Sweep.Seconds()), leastLoad), waiting.MaxRequests)
				b.addLoad(r, key, rate, true)
			}
		}
		return nil
	})
}

func (w Waits) check() (cluster.Options, error) {
	if len(w.Requests) == 0 && w.Sweep == 0 {
		return cluster.Options{}, errors.New("no number of requests given")
	}
	for _, t := range w.Requests {
		if err := waiting.CheckRequests(t); err != nil {
			return cluster.Options{}, err
		}
	}
	for _, rate := range w.Rates {
		if err := waiting.CheckRate(rate); err != nil {
			return cluster.Options{}, err
		}
	}
	return w.Cluster.Resolve()
}

func (b *builder) addBurst(r *rig, key results.Key, w Waits) {
	if !b.claim(key, w.Limit) {
		return
	}
	t, taken := key.Requests, 0
	c := costly{
		full: r.sampler(key, func(ctx context.Context, open *waiting.Rig) (waiting.Stats, error) { return open.Burst(ctx, t) }),
		predict: func(ctx context.Context) (time.Duration, error) {
			stats, err := r.predict(ctx, 0, t)
			return stats.Elapsed, err
		},
		// Sample i of every burst on a rig comes from its forecast number i.
		estimate: func(ctx context.Context) ([]results.Sample, time.Duration, error) {
			stats, err := r.predict(ctx, taken, t)
			taken++
			return r.lines(key, stats), r.forecastCost / time.Duration(len(w.Requests)), err
		},
	}
	c.comparison = func(ctx context.Context) ([]results.Sample, time.Duration, error) {
		if length, err := c.predict(ctx); err != nil || !r.beyondForecast(t, length) {
			return nil, 0, err
		}
		return c.estimate(ctx)
	}
	b.addCostly(key, 0, w.Limit, c)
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

func (b *builder) addLoad(r *rig, key results.Key, rate float64, sweep bool) {
	if key.Op, key.Rate = results.Load, rate; !b.claim(key, NoLimit) {
		return
	}
	sample := r.sampler(key, func(ctx context.Context, open *waiting.Rig) (waiting.Stats, error) {
		return open.Load(ctx, rate, key.Requests)
	})
	b.add(key, 0, func(ctx context.Context) ([]results.Sample, time.Duration, error) {
		if sweep {
			long, err := r.predict(ctx, 0, waiting.MaxRequests)
			if err != nil || rate < idle*long.Throughput || rate > saturated*long.Throughput {
				return nil, 0, err
			}
		}
		return sample(ctx)
	})
}
