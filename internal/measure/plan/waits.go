package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/machine"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/internal/measure/waiting"
	"example.com/dcled/results"
)

func (b *builder) addWaits(w Waits) error {
	if err := w.Check(); err != nil {
		return err
	}
	// Cells that differ only in their traffic (how many requests arrive, and at what rate) share a sampler, and
	// so their servers. The key of a sampler, called idle below, is the cell without its traffic.
	samplers := map[results.Key]*waiting.Sampler{}
	// Samplers that differ only in their link share servers too. twins holds the first of each such set.
	twins := map[results.Key]*waiting.Sampler{}
	return b.each(w.Grid, results.Wait, w.Limit, func(asked results.Key, bench *timing.Bench) {
		if err := cmp.Or(w.Cluster.Enough(bench.Info()), w.fits(asked, bench)); err != nil {
			b.skip(err)
			return
		}
		b.uses(asked)
		key := bench.Key(results.Wait)
		if len(w.Cluster.Servers) > 0 {
			key.Transport = results.GRPC
		}
		if key.Transport == results.GRPC {
			key = cell.Cluster.With(key, b.numberCluster(w.Cluster.Servers))
		}
		samplerOf := func(idle results.Key) *waiting.Sampler {
			if samplers[idle] == nil {
				unlinked := cell.Link.Without(idle)
				samplers[idle] = b.samplerFor(idle, asked, bench, w, twins[unlinked])
				twins[unlinked] = cmp.Or(twins[unlinked], samplers[idle])
			}
			return samplers[idle]
		}
		if store := cell.OfOperation(key, results.Store); w.Store && b.claim(store, NoLimit) {
			b.add(store, w.Group, samplerOf(store).Runs(store), nil)
		}
		idle := cell.WithoutRole(key, cell.Traffic)
		s := samplerOf(idle)
		switch {
		case key.Rate > 0:
			b.addLoad(s, key, w.Group, false)
		case key.Requests > 0:
			b.addBurst(s, key, w)
		}
		if w.Sweep > 0 {
			b.addSweep(s, idle, w)
		}
	})
}

// numberCluster returns the number that stands for a list of server addresses in a cell's name. Lists are
// numbered from 1, in the plan's order. Servers that dcled starts itself have the empty list.
func (b *builder) numberCluster(addresses []string) string {
	joined := strings.Join(addresses, ",")
	if !slices.Contains(b.clusters, joined) {
		b.clusters = append(b.clusters, joined)
	}
	return strconv.Itoa(1 + slices.Index(b.clusters, joined))
}

// samplerFor returns a new sampler, unless an earlier group of the stage has one that fits. Sharing it matters
// when estimates are checked: a real burst in one group is then compared with the very forecasts from which the
// bursts of another are estimated.
func (b *builder) samplerFor(idle, asked results.Key, bench *timing.Bench, w Waits, twin *waiting.Sampler) *waiting.Sampler {
	for _, s := range b.held.samplers {
		if s.Cell == idle && s.Setup.Cluster.Timeout == w.Cluster.Timeout {
			return s
		}
	}
	terms := bench.Terms() * waiting.Programs
	switch {
	case twin != nil || idle.Op == results.Store: // it holds no programs of its own
	case asked.Program == results.NewProgram:
		b.makeRoom(max(terms, waiting.PoolBytes/bench.Info().Modulus.Size()/2))
	default:
		b.makeRoom(terms * (bench.Info().Servers + 1))
	}
	setup := waiting.Setup{Catalog: b.catalog, Gauge: b.gauge, Seed: b.Seed, Cluster: w.Cluster, NewPrograms: &b.held.pools}
	entry, _ := b.catalog.Scheme(asked.Scheme) // this cannot fail, since the scheme has a bench
	asked = cell.OfScheme(asked, cell.Defaults(entry))
	setup = setup.For(asked, bench.Size())
	setup.StoresOnly = idle.Op == results.Store
	s := &waiting.Sampler{
		Cell: idle, Setup: setup, TermByTerm: bench.TermByTerm() && waiting.CanReduce(bench.Size()), ForecastTime: b.Forecast, Quota: machine.CPUQuota(), Twin: twin,
	}
	b.held.samplers = append(b.held.samplers, s)
	return s
}

func (b *builder) addBurst(s *waiting.Sampler, key results.Key, w Waits) {
	if !b.claim(key, w.Limit) {
		return
	}
	if w.Limit > 0 { // a limit of 0 only asks for estimates
		s.ForecastTime = min(s.ForecastTime, w.Limit)
	}
	b.addCostly(key, w.Group, w.Limit, costly{
		full: s.Runs(key), estimate: s.Estimates(key),
		predict: func(ctx context.Context) (time.Duration, error) {
			if short, err := s.NeedsNoForecast(ctx, key.Requests, w.Limit); short || err != nil {
				return 0, err
			}
			stats, err := s.Predict(ctx, key.Requests)
			return stats.Elapsed, err
		},
		worthComparing: func(ctx context.Context) (bool, error) { return s.BeyondForecast(ctx, key.Requests) },
	})
}

// leastLoad is the fewest requests that have a 99th percentile.
const leastLoad = 100

// sweepRates returns the rates that a sweep of the load picks from; see [Waits.Sweep]. They are fixed, so that
// cells keep their names from one run to the next.
func sweepRates() []float64 {
	var rates []float64
	for decade := 10.0; decade <= 1e5; decade *= 10 {
		for _, step := range []float64{1, 1.5, 2, 3, 5, 7} {
			rates = append(rates, step*decade)
		}
	}
	return rates
}

func (b *builder) addSweep(s *waiting.Sampler, key results.Key, w Waits) {
	for _, rate := range sweepRates() {
		key.Rate = rate
		key.Requests = min(max(int(rate*w.Sweep.Seconds()), leastLoad), cell.MaxRequests)
		b.addLoad(s, key, w.Group, true)
	}
}

func (b *builder) addLoad(s *waiting.Sampler, key results.Key, of Group, sweep bool) {
	key.Op = results.Load
	if !b.claim(key, NoLimit) {
		return
	}
	if !sweep {
		b.add(key, of, s.Runs(key), nil)
		return
	}
	included := &choice{decide: func(ctx context.Context) (bool, error) { return s.InSweep(ctx, key.Rate) }}
	b.add(key, of, included.between(s.Runs(key), nothing), func(schedule.Step) { included.set(true) })
}

// fits returns the reason to skip a wait that would fill the client's memory, or take far longer than the limit.
func (w Waits) fits(asked results.Key, bench *timing.Bench) error {
	const mostResults = 10_000_000 // which the client keeps, to check them afterwards
	const fewInputs = 1000         // storing is checked by a request with a product for each
	switch {
	case int64(asked.Requests)*int64(bench.Size().Programs) > mostResults:
		return fmt.Errorf("%d requests of %d programs each have more than %d results", asked.Requests, bench.Size().Programs, mostResults)
	case w.Store && w.Limit != NoLimit && bench.TermByTerm() && asked.N > fewInputs:
		return fmt.Errorf("%s works term by term, so storing over %d inputs is slow to check; leave out --store, or pass --full", asked.Scheme, fewInputs)
	}
	return nil
}
