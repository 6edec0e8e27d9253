package waiting

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/measure/machine"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
)

// A Sampler turns bursts and loads into result lines. It opens its servers on
// first use, and all cells of one scheme and size share them.
//
// Waits are never filtered for quiet moments. A burst needs several cores at once and for a long
// time, and on a shared machine they are seldom all quiet. A result from only the quiet samples
// would depend on whether the run happened to get any.
type Sampler struct {
	Cell       results.Key // without its traffic
	Setup      Setup
	TermByTerm bool
	// ForecastTime is how long each forecast may run its short bursts.
	ForecastTime time.Duration

	// Quota is that of the container, if there is one. Samples then say whether it stopped them.
	Quota machine.Quota

	// Twin, if set, is a sampler that differs from this one only in its link. This one then uses the twin's
	// testbed.
	Twin *Sampler

	whole   *Testbed // runs requests at the full size; nil until needed
	reduced *Reduced // runs them at a small size, for a term-by-term scheme; nil until needed
	backend string   // the servers' back end, which need not be the client's

	forecasts []timedForecast
	bursts    int // the number of cells that share the forecasts
	// saturatedAt is the rate of the first load that the servers could not keep up with.
	saturatedAt float64
}

// openWhole opens the full-size testbed if need be, and sets it to this sampler's link. It must be called
// before each use of the testbed, since a twin may have set another link.
func (s *Sampler) openWhole(ctx context.Context) (err error) {
	owner := cmp.Or(s.Twin, s)
	if owner.whole == nil {
		if owner.whole, err = Open(ctx, owner.Setup); err != nil {
			return err
		}
	}
	s.whole = owner.whole
	s.whole.setup.Line = s.Setup.Line
	s.backend = s.whole.Servers.Backend
	return nil
}

// circumstances are what a sample records beside its waits.
type circumstances struct {
	cost      time.Duration
	quiet     float64 // the share of the cores that were quiet just before
	throttles int     // how often the quota stopped the container meanwhile
}

type timedForecast struct {
	Forecast
	circumstances
}

// A forecaster is a [Testbed] or, for a term-by-term scheme, a [Reduced].
type forecaster interface {
	Forecast(ctx context.Context, budget time.Duration) (Forecast, error)
}

func (s *Sampler) openForecaster(ctx context.Context) (f forecaster, err error) {
	if !s.TermByTerm {
		err = s.openWhole(ctx)
		return s.whole, err
	}
	if s.reduced == nil {
		if s.reduced, err = OpenReduced(ctx, s.Setup); err == nil {
			s.backend = s.reduced.Servers.Backend
		}
	}
	return s.reduced, err
}

// Close releases the servers.
func (s *Sampler) Close() (err error) {
	// Close the shared testbed even if the twin owns it. This sampler may have opened it again after the twin
	// was closed.
	if owner := cmp.Or(s.Twin, s); owner.whole != nil {
		err = owner.whole.Close()
		owner.whole = nil
	}
	if s.reduced != nil {
		err = errors.Join(err, s.reduced.Close())
	}
	s.whole, s.reduced = nil, nil
	return err
}

// forecast returns forecast number i, and measures it if no cell has needed it yet.
func (s *Sampler) forecast(ctx context.Context, i int) (timedForecast, error) {
	for len(s.forecasts) <= i {
		f, err := s.openForecaster(ctx)
		if err != nil {
			return timedForecast{}, err
		}
		start := s.Setup.Gauge.Awake()
		var next timedForecast
		next.quiet = s.Setup.Gauge.Survey()
		throttles := s.Quota.Throttles()
		if next.Forecast, err = f.Forecast(ctx, s.ForecastTime); err != nil {
			return timedForecast{}, err
		}
		next.throttles = s.Quota.Throttles() - throttles
		next.cost = s.Setup.Gauge.Awake() - start
		s.forecasts = append(s.forecasts, next)
	}
	return s.forecasts[i], nil
}

// Predict returns a burst of t requests according to the first forecast.
func (s *Sampler) Predict(ctx context.Context, t int) (Stats, error) {
	f, err := s.forecast(ctx, 0)
	if err != nil {
		return Stats{}, err
	}
	return f.Burst(t, s.Setup.Line), nil
}

// NeedsNoForecast reports whether a burst can simply be run: it is plainly within the limit, or takes no longer
// than the shortest forecast would. It judges by the requests that warmed up the testbed, so it measures
// nothing more.
func (s *Sampler) NeedsNoForecast(ctx context.Context, t int, limit time.Duration) (bool, error) {
	if s.TermByTerm || limit == 0 { // a limit of 0 asks for an estimate
		return false, nil
	}
	if err := s.openWhole(ctx); err != nil {
		return false, err
	}
	workers := s.whole.Servers.Workers
	opening := s.whole.opening
	round := opening.Elapsed / Programs * time.Duration(workers)
	rough := Forecast{workers, float64(round), float64(round), opening.WireBytes, opening.SentBytes, opening.Busy}
	return rough.Burst(t, s.Setup.Line).Elapsed <= max(limit, (1+growth)*round), nil
}

// BeyondForecast reports whether a burst is larger than any that a forecast runs itself. Only such a burst
// tests the forecast. A forecast always runs four rounds, and more if they fit into its time.
func (s *Sampler) BeyondForecast(ctx context.Context, t int) (bool, error) {
	if s.TermByTerm || t <= growth*max(s.Setup.Cluster.Workers, 1) {
		return s.TermByTerm, nil
	}
	burst, err := s.Predict(ctx, t)
	return burst.Elapsed > s.ForecastTime, err
}

// InSweep reports whether a sweep of the load includes a rate. The lower rates must have been sampled first. A
// sweep starts at a tenth of the rate that the servers are forecast to manage. That forecast may be far too
// low, so the sweep goes on until the servers are seen to fall behind, but not beyond ten times the forecast.
func (s *Sampler) InSweep(ctx context.Context, rate float64) (bool, error) {
	long, err := s.Predict(ctx, cell.MaxRequests)
	return rate >= long.Throughput/10 && rate <= 10*long.Throughput && (s.saturatedAt == 0 || rate <= s.saturatedAt), err
}

// Estimates returns the sampler of a burst that is not run. Its sample i comes from forecast i. The
// cost of a forecast is divided among all the bursts of this sampler.
func (s *Sampler) Estimates(key results.Key) schedule.Sampler {
	s.bursts++
	next := 0
	return func(ctx context.Context) (schedule.Turn, error) {
		f, err := s.forecast(ctx, next)
		if err != nil {
			return schedule.Turn{}, err
		}
		next++
		f.cost /= time.Duration(s.bursts)
		return s.close(key, []Stats{f.Burst(key.Requests, s.Setup.Line)}, f.circumstances), nil
	}
}

// turnLength is about how long one turn (see package schedule) repeats a short burst, and maxBursts is the most
// bursts in it. A sample takes up to maxTurns turns.
const turnLength, maxBursts, maxTurns = 10 * time.Millisecond, 20, 3

// Runs returns the sampler of the burst, the load or the storing that a key names.
func (s *Sampler) Runs(key results.Key) schedule.Sampler {
	var open struct { // the sample in progress
		runs  []Stats
		turns int
		circumstances
	}
	return func(ctx context.Context) (schedule.Turn, error) {
		if err := s.openWhole(ctx); err != nil {
			return schedule.Turn{}, err
		}
		start := s.Setup.Gauge.Awake()
		if open.turns == 0 {
			open.quiet = s.Setup.Gauge.Survey()
		}
		if err := s.whole.Warm(ctx); err != nil {
			return schedule.Turn{}, err
		}
		throttles := s.Quota.Throttles()
		runs, err := s.run(ctx, key)
		if err != nil {
			return schedule.Turn{}, err
		}
		open.throttles += s.Quota.Throttles() - throttles
		open.runs = append(open.runs, runs...)
		open.turns++
		open.cost += s.Setup.Gauge.Awake() - start
		if open.turns < maxTurns && runs[0].Elapsed < maxTurns*turnLength && key.Op != results.Load {
			return schedule.Turn{Left: maxTurns - open.turns}, nil
		}
		turn := s.close(key, open.runs, open.circumstances)
		open.runs = nil
		open.turns = 0
		open.circumstances = circumstances{}
		return turn, nil
	}
}

// run runs a load, a burst, or several short bursts.
func (s *Sampler) run(ctx context.Context, key results.Key) (runs []Stats, err error) {
	for spent := time.Duration(0); spent < turnLength && len(runs) < maxBursts; {
		var stats Stats
		switch key.Op {
		case results.Load:
			stats, err = s.whole.Load(ctx, key.Rate, key.Requests)
			s.noteLoad(key.Rate, stats)
		case results.Store:
			stats, err = s.whole.Store(ctx)
		default:
			stats, err = s.whole.Burst(ctx, key.Requests)
		}
		if err := cmp.Or(err, clock.Resolves(s.Setup.Gauge.Grain(), stats.Mean)); err != nil {
			return nil, err
		}
		runs = append(runs, stats)
		spent += stats.Elapsed
	}
	return runs, nil
}

// noteLoad records the first rate that saturates the servers, which ends a sweep. If they fall
// behind at a rate that bursts have shown they can serve, the machine was only busy.
func (s *Sampler) noteLoad(rate float64, stats Stats) {
	if s.saturatedAt == 0 && stats.Saturated() && rate*s.whole.pace.Seconds() > 1 {
		s.saturatedAt = rate
	}
}

// close makes a sample from the mean of some runs. A long burst includes the busy moments of the
// machine, so short bursts must include them too. A median would leave them out.
func (s *Sampler) close(key results.Key, runs []Stats, c circumstances) schedule.Turn {
	mean := func(of func(Stats) float64) (sum float64) {
		for _, stats := range runs {
			sum += of(stats)
		}
		return sum / float64(len(runs))
	}
	key.Backend = s.backend
	key.Estimated = runs[0].Estimated
	values := results.Values{
		results.NsPerOp:      math.Round(mean(func(s Stats) float64 { return float64(s.Mean) })),
		results.P50:          math.Round(mean(func(s Stats) float64 { return float64(s.P50) })),
		results.P99:          math.Round(mean(func(s Stats) float64 { return float64(s.P99) })),
		results.Throughput:   mean(func(s Stats) float64 { return s.Throughput }),
		results.QuietPercent: math.Round(100 * c.quiet),
	}
	if s.Quota.Cores > 0 {
		values[results.Throttles] = float64(max(c.throttles, 0))
	}
	if key.Transport == results.GRPC {
		values[results.WireBytes] = mean(func(s Stats) float64 { return s.WireBytes })
	}
	return schedule.Turn{Lines: []results.Sample{{Key: key, Iterations: 1, Values: values}}, Cost: c.cost}
}
