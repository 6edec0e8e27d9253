package waiting

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/measure/machine"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
)

// slowClient is the only thing that takes time on a scripted clock.
type slowClient struct {
	schemes.Client
	now  *atomic.Int64
	cost func() time.Duration
}

func (c slowClient) Decrypt(p schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	c.now.Add(int64(c.cost()))
	return c.Client.Decrypt(p, answers)
}

func scripted(t *testing.T, grain time.Duration, cost func() time.Duration) *Sampler {
	now := new(atomic.Int64)
	g := quiet.Scripted(func() time.Duration { return time.Duration(now.Load()).Truncate(grain) }, grain,
		func() quiet.Reading { return quiet.Reading{Ratio: 1.4, Cycle: 0.25} })
	s := &Sampler{Setup: Setup{Catalog: catalog.Builtin(), Gauge: g, Config: catalog.Config{Scheme: "dcled"}, Size: dense(t, 2)}}
	if err := s.openWhole(t.Context()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	s.whole.client, s.whole.pace = slowClient{s.whole.client, now, cost}, time.Millisecond
	return s
}

func sample(ctx context.Context, turn schedule.Sampler) (results.Values, error) {
	for {
		if t, err := turn(ctx); err != nil {
			return nil, err
		} else if t.Left == 0 {
			return t.Lines[0].Values, nil
		}
	}
}

// Request i of a burst is done after i decryptions. The first calls of all are slow,
// as on cold caches, and only the warm-up may meet them.
func TestAWaitLastsUntilDecIsDone(t *testing.T) {
	calls := 0
	s := scripted(t, time.Nanosecond, func() time.Duration {
		if calls++; calls <= Programs {
			return time.Second
		}
		return time.Millisecond
	})
	got, err := sample(t.Context(), s.Runs(results.Key{Op: results.Wait, Requests: 100}))
	if err != nil {
		t.Fatal(err)
	}
	want := results.Values{results.NsPerOp: 50.5e6, results.P50: 50e6, results.P99: 99e6, results.Throughput: 1000, results.QuietPercent: 100}
	for unit, x := range want {
		if got[unit] != x {
			t.Errorf("%v %s, want %v", got[unit], unit, x)
		}
	}
}

func TestAWaitNearTheClocksGrainIsRefused(t *testing.T) {
	s := scripted(t, time.Millisecond, func() time.Duration { return 50 * time.Microsecond })
	if _, err := sample(t.Context(), s.Runs(results.Key{Op: results.Wait, Requests: 10})); !errors.Is(err, clock.ErrTooCoarse) {
		t.Errorf("error %v", err)
	}
}

func TestASweepGoesOnUntilItSeesSaturation(t *testing.T) {
	// The forecast says 3000 per second, and the servers manage 6300.
	s := &Sampler{forecasts: []timedForecast{{Forecast: Forecast{workers: 1, round: 1e9 / 3000}}}, whole: &Testbed{pace: time.Second / 6300}}
	var rates []float64
	for _, rate := range []float64{200, 500, 3000, 5000, 7000, 10000, 15000} {
		if included, err := s.InSweep(t.Context(), rate); err != nil {
			t.Fatal(err)
		} else if included {
			stats := Stats{Arrivals: time.Second, Elapsed: time.Duration(max(rate/6300, 1) * 1e9)}
			if rate == 500 { // a busy moment
				stats.Elapsed *= 2
			}
			rates = append(rates, rate)
			s.noteLoad(rate, stats)
		}
	}
	if want := []float64{500, 3000, 5000, 7000, 10000}; !slices.Equal(rates, want) {
		t.Errorf("got %v, want %v", rates, want)
	}
}

func TestAPausedBurstIsRunAgain(t *testing.T) {
	var date atomic.Int64
	paused := false
	s := scripted(t, time.Nanosecond, func() time.Duration {
		if !paused {
			paused = true
			date.Add(int64(time.Minute))
			return time.Minute
		}
		return time.Millisecond
	})
	s.Setup.Gauge.Pauses = clock.NewPauses(func() time.Duration { return 0 }, func() time.Time { return time.Unix(0, date.Load()) })
	if stats, err := s.whole.Burst(t.Context(), 3); err != nil || stats.Mean != 2*time.Millisecond {
		t.Errorf("got %+v, error %v", stats, err)
	}
}

func TestAShortBurstNeedsNoForecast(t *testing.T) {
	s := scripted(t, time.Nanosecond, func() time.Duration { t.Error("the decision ran a request"); return 0 })
	s.whole.opening = Stats{Elapsed: Programs * time.Second}
	for _, c := range []struct {
		requests         int
		limit, roundTrip time.Duration
		want             bool
	}{
		{60, time.Minute, 0, true},
		{61, time.Minute, 0, false},
		{5, 1, 0, true}, // a forecast would run as many
		{6, 1, 0, false},
		{1, 0, 0, false},
		{1, time.Second, time.Minute, false},
	} {
		s.Setup.Line = cell.Line{RoundTrip: c.roundTrip}
		if got, err := s.NeedsNoForecast(t.Context(), c.requests, c.limit); got != c.want || err != nil {
			t.Errorf("%+v: got %t, %v", c, got, err)
		}
	}
}

func TestASampleCountsTheThrottlesOfItsOwnRequests(t *testing.T) {
	stat := new(fstest.MapFile)
	count, step := 0, 1
	s := scripted(t, time.Nanosecond, func() time.Duration {
		count += step
		stat.Data = fmt.Appendf(nil, "nr_throttled %d\n", count)
		return time.Second
	})
	burst := results.Key{Op: results.Wait, Requests: 7}
	got, _ := sample(t.Context(), s.Runs(burst))
	if _, has := got[results.Throttles]; has {
		t.Errorf("without a quota: %v", got)
	}
	s.Quota = machine.QuotaIn(fstest.MapFS{
		"proc/self/cgroup": {Data: []byte("0::/\n")}, "sys/fs/cgroup/cpu.max": {Data: []byte("50000 100000\n")}, "sys/fs/cgroup/cpu.stat": stat,
	})
	if got, err := sample(t.Context(), s.Estimates(burst)); err != nil || got[results.Throttles] == 0 {
		t.Errorf("an estimate: %v, %v", got, err)
	}
	runs := s.Runs(burst)
	for _, step = range []int{1, 0} {
		if got, err := sample(t.Context(), runs); err != nil || got[results.Throttles] != float64(7*step) {
			t.Errorf("%d for each request: %v, %v", step, got, err)
		}
	}
}
