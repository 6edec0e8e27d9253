package plan

import (
	"context"
	"errors"
	"time"

	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/measure/waiting"
	"example.com/dcled/internal/results"
	"example.com/dcled/internal/server/cluster"
)

// A rig is the servers that one subject's bursts and loads share, opened on
// first use, with the forecasts made on them.
type rig struct {
	setup      waiting.Setup
	termByTerm bool
	forecast   time.Duration

	whole   *waiting.Rig
	part    *waiting.Part
	backend string // the servers', which need not be the client's

	models       []waiting.Forecast
	forecastCost time.Duration
}

func (r *rig) openWhole(ctx context.Context) (err error) {
	if r.whole == nil {
		if r.whole, err = waiting.Open(ctx, r.setup); err == nil {
			r.backend = r.whole.Servers.Backend
		}
	}
	return err
}

// A forecaster is the whole rig or, term by term, a part of it.
type forecaster interface {
	Forecast(ctx context.Context, budget time.Duration) (waiting.Forecast, error)
}

func (r *rig) openForecaster(ctx context.Context) (f forecaster, err error) {
	if !r.termByTerm {
		err = r.openWhole(ctx)
		return r.whole, err
	}
	if r.part == nil {
		if r.part, err = waiting.OpenPart(ctx, r.setup); err == nil {
			r.backend = r.part.Servers.Backend
		}
	}
	return r.part, err
}

func (r *rig) close() (err error) {
	if r.whole != nil {
		err = r.whole.Close()
	}
	if r.part != nil {
		err = errors.Join(err, r.part.Close())
	}
	r.whole, r.part = nil, nil
	return err
}

// predict returns a burst of t requests according to forecast number i.
func (r *rig) predict(ctx context.Context, i, t int) (waiting.Stats, error) {
	for len(r.models) <= i {
		f, err := r.openForecaster(ctx)
		if err != nil {
			return waiting.Stats{}, err
		}
		start := time.Now()
		model, err := f.Forecast(ctx, r.forecast)
		if err != nil {
			return waiting.Stats{}, err
		}
		r.models, r.forecastCost = append(r.models, model), time.Since(start)
	}
	return r.models[i].Burst(t), nil
}

// beyondForecast reports whether a burst is larger than those that a forecast
// runs: up to four rounds, and then as many as fit its time.
func (r *rig) beyondForecast(t int, length time.Duration) bool {
	return r.termByTerm || t > 4*r.setup.Cluster.Workers && length > r.forecast
}

// sampler returns the sampler of something that is really run.
func (r *rig) sampler(key results.Key, run func(context.Context, *waiting.Rig) (waiting.Stats, error)) schedule.Sampler {
	return func(ctx context.Context) ([]results.Sample, time.Duration, error) {
		if err := r.openWhole(ctx); err != nil {
			return nil, 0, err
		}
		start := time.Now()
		stats, err := run(ctx, r.whole)
		return r.lines(key, stats), time.Since(start), err
	}
}

func (r *rig) lines(key results.Key, s waiting.Stats) []results.Sample {
	key.Backend, key.Estimated = r.backend, s.Estimated
	values := results.Values{
		results.NsPerOp: float64(s.Mean), results.P50: float64(s.P50), results.P99: float64(s.P99),
		results.Throughput: s.Throughput,
	}
	if r.setup.Cluster.Transport == cluster.GRPC {
		values[results.WireBytes] = s.WireBytes
	}
	return []results.Sample{{Key: key, Iterations: 1, Values: values}}
}
