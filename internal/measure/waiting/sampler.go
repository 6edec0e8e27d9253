package waiting

import (
	"context"
	"errors"
	"time"

	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/results"
)

// A Sampler turns bursts and loads into result lines. It opens its servers on
// first use, and all cells of one scheme and size share them.
type Sampler struct {
	Setup      Setup
	TermByTerm bool
	// ForecastTime is how long each forecast may run its short bursts.
	ForecastTime time.Duration

	whole   *Rig
	part    *Part
	backend string // the servers', which need not be the client's

	forecasts    []Forecast
	forecastCost time.Duration
}

func (s *Sampler) openWhole(ctx context.Context) (err error) {
	if s.whole == nil {
		if s.whole, err = Open(ctx, s.Setup); err == nil {
			s.backend = s.whole.Servers.Backend
		}
	}
	return err
}

// A forecaster is the whole rig or, term by term, a part of it.
type forecaster interface {
	Forecast(ctx context.Context, budget time.Duration) (Forecast, error)
}

func (s *Sampler) openForecaster(ctx context.Context) (f forecaster, err error) {
	if !s.TermByTerm {
		err = s.openWhole(ctx)
		return s.whole, err
	}
	if s.part == nil {
		if s.part, err = OpenPart(ctx, s.Setup); err == nil {
			s.backend = s.part.Servers.Backend
		}
	}
	return s.part, err
}

// Close releases the servers.
func (s *Sampler) Close() (err error) {
	if s.whole != nil {
		err = s.whole.Close()
	}
	if s.part != nil {
		err = errors.Join(err, s.part.Close())
	}
	s.whole, s.part = nil, nil
	return err
}

// Predict returns a burst of t requests according to forecast number i.
func (s *Sampler) Predict(ctx context.Context, i, t int) (Stats, error) {
	for len(s.forecasts) <= i {
		f, err := s.openForecaster(ctx)
		if err != nil {
			return Stats{}, err
		}
		start := time.Now()
		forecast, err := f.Forecast(ctx, s.ForecastTime)
		if err != nil {
			return Stats{}, err
		}
		s.forecasts, s.forecastCost = append(s.forecasts, forecast), time.Since(start)
	}
	return s.forecasts[i].Burst(t), nil
}

// BeyondForecast reports whether a burst is larger than those that a forecast
// runs: up to four rounds, and then as many as fit its time.
func (s *Sampler) BeyondForecast(t int, length time.Duration) bool {
	return s.TermByTerm || t > 4*s.Setup.Cluster.Workers && length > s.ForecastTime
}

// Estimate returns the line of a burst according to forecast number i, and what a
// further forecast would cost.
func (s *Sampler) Estimate(ctx context.Context, key results.Key, i int) ([]results.Sample, time.Duration, error) {
	stats, err := s.Predict(ctx, i, key.Requests)
	return s.lines(key, stats), s.forecastCost, err
}

// Sample runs the burst or the load that a key names, and returns its line and cost.
func (s *Sampler) Sample(ctx context.Context, key results.Key) ([]results.Sample, time.Duration, error) {
	err := s.openWhole(ctx)
	if err != nil {
		return nil, 0, err
	}
	var stats Stats
	start := time.Now()
	if key.Op == results.Load {
		stats, err = s.whole.Load(ctx, key.Rate, key.Requests)
	} else {
		stats, err = s.whole.Burst(ctx, key.Requests)
	}
	return s.lines(key, stats), time.Since(start), err
}

func (s *Sampler) lines(key results.Key, stats Stats) []results.Sample {
	key.Backend, key.Estimated = s.backend, stats.Estimated
	values := results.Values{
		results.NsPerOp: float64(stats.Mean), results.P50: float64(stats.P50), results.P99: float64(stats.P99),
		results.Throughput: stats.Throughput,
	}
	if s.Setup.Cluster.Transport == cluster.GRPC {
		values[results.WireBytes] = stats.WireBytes
	}
	return []results.Sample{{Key: key, Iterations: 1, Values: values}}
}
