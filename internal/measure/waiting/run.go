package waiting

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/cluster"
)

// maxPending bounds the programs that are sent but not yet decrypted. The rest
// wait at the client, and that counts towards their wait.
const maxPending = 1 << 16

// A request is one request of a burst or load. Its times count from the start of that measurement.
type request struct {
	workload.Request // what the client decrypts
	variant          *variant
	sent             [][]byte // the programs that the servers get, if they are new

	arrival, done time.Duration
	busy          time.Duration
	results       []field.Elem
}

// Burst measures t requests that arrive at once. If any fails, the burst does.
func (tb *Testbed) Burst(ctx context.Context, t int) (Stats, error) {
	if err := cell.CheckRequests(t); err != nil {
		return Stats{}, err
	}
	s, err := tb.measure(ctx, tb.pool, make([]request, t))
	if err == nil && tb.pace > 0 {
		tb.pace = max(min(tb.pace, s.Elapsed/time.Duration(t)), 1)
	}
	return s, err
}

// warmLength is how long it takes idle cores to speed up, and programs to settle in the caches.
const warmLength = 10 * time.Millisecond

// Warm collects the garbage of other cells, and then keeps the servers busy for a
// moment, unless a single request takes longer than that.
func (tb *Testbed) Warm(ctx context.Context) error {
	runtime.GC()
	if tb.pace == 0 || tb.pace > warmLength {
		return nil
	}
	_, err := tb.unshapedBurst(ctx, min(max(int(warmLength/tb.pace), Programs), 1000))
	return err
}

// unshapedBurst is [Testbed.Burst] without the simulated link.
func (tb *Testbed) unshapedBurst(ctx context.Context, t int) (Stats, error) {
	line := tb.setup.Line
	defer func() { tb.setup.Line = line }()
	tb.setup.Line = cell.Line{}
	return tb.Burst(ctx, t)
}

// Load measures requests that arrive at random (as a Poisson process), at the given mean rate per second. A
// wait counts from the time at which the request was due to be sent, even if earlier requests have delayed the
// sender. Otherwise a slow sender would hide a queue.
func (tb *Testbed) Load(ctx context.Context, rate float64, count int) (Stats, error) {
	if err := cell.CheckRequests(count); err != nil {
		return Stats{}, err
	}
	if err := cell.CheckRate(rate); err != nil {
		return Stats{}, err
	}
	tb.loads++
	return tb.measure(ctx, tb.pool, poisson(rand.New(rand.NewPCG(tb.setup.Seed, tb.loads)), rate, count))
}

func poisson(random *rand.Rand, rate float64, count int) []request {
	requests := make([]request, count)
	seconds := 0.0
	for i := range requests {
		seconds += random.ExpFloat64() / rate
		requests[i].arrival = time.Duration(seconds * float64(time.Second))
	}
	return requests
}

// measure serves the requests and checks their results. If the process is paused meanwhile, it
// serves them again.
func (tb *Testbed) measure(ctx context.Context, programs *pool, requests []request) (stats Stats, err error) {
	err = tb.setup.Gauge.Pauses.Avoid(func() (err error) {
		stats, err = tb.measureOnce(ctx, programs, requests)
		return err
	})
	return stats, err
}

func (tb *Testbed) measureOnce(ctx context.Context, programs *pool, requests []request) (Stats, error) {
	if tb.failed != nil {
		return Stats{}, tb.failed
	}
	programs.assign(requests)
	tb.cluster.Shape(tb.setup.Line)
	defer tb.cluster.Shape(cell.Line{})
	before := tb.cluster.WireBytes()
	sentBefore := tb.cluster.SentBytes()
	if tb.failed = tb.serve(ctx, requests); tb.failed != nil {
		return Stats{}, tb.failed
	}
	bytes := tb.cluster.WireBytes() - before
	sent := tb.cluster.SentBytes() - sentBefore
	if tb.failed = tb.check(requests); tb.failed != nil {
		return Stats{}, tb.failed
	}
	return summarize(requests, bytes, sent), nil
}

func (tb *Testbed) check(requests []request) error {
	for i, q := range requests {
		for j, want := range q.variant.wants {
			if got := q.results[j]; got != want {
				return fmt.Errorf("%w: %s gave %v for request %d, want %v", finding.ErrWrongResult, tb.Info.Name, got, i+1, want)
			}
		}
	}
	return nil
}

// serve is the timed region. One goroutine sends in the order of arrival, and
// the client's workers decrypt in that order.
func (tb *Testbed) serve(ctx context.Context, requests []request) error {
	type sent struct {
		index   int
		pending []*cluster.Pending
	}
	queue := make(chan sent, min(len(requests), max(maxPending/len(requests[0].results), 1)))
	timer := clock.NewAlarm()
	now := tb.setup.Gauge.Now
	defer timer.Close()
	all, ctx := errgroup.WithContext(ctx)
	start := now()

	for range tb.Servers.Workers {
		all.Go(func() error {
			for s := range queue {
				q := &requests[s.index]
				if err := tb.receive(ctx, q, s.pending); err != nil {
					return err
				}
				q.done = now() - start
			}
			return nil
		})
	}
	all.Go(func() error {
		defer close(queue)
		for i := range requests {
			q := &requests[i]
			if err := timer.Sleep(ctx, start+q.arrival-now()); err != nil {
				return err
			}
			pending, err := tb.submit(ctx, q)
			if err != nil {
				return err
			}
			select {
			case queue <- sent{i, pending}:
			case <-ctx.Done():
				return context.Cause(ctx)
			}
		}
		return nil
	})
	return all.Wait()
}
