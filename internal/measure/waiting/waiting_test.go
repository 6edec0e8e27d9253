package waiting

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/results"
)

func open(t *testing.T, scheme string, workers int) *Testbed {
	t.Helper()
	r, err := Open(t.Context(), Setup{
		Catalog: catalog.Builtin(), Gauge: quiet.New(), Config: catalog.Config{Scheme: scheme}, Size: dense(t, 5), Seed: 1, Cluster: cluster.Options{Workers: workers},
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	return r
}

func TestBurstLongerThanEveryQueue(t *testing.T) {
	s, err := open(t, "vdcled", 2).Burst(t.Context(), maxPending+5000)
	if err != nil {
		t.Fatal(err)
	}
	if s.Requests != maxPending+5000 || s.P50 <= 0 || s.P50 > s.P99 || s.P99 > s.Elapsed || s.WireBytes != 0 || s.Estimated {
		t.Errorf("got %+v", s)
	}
}

func TestFirstComeFirstServed(t *testing.T) {
	r, requests := open(t, "dcled", 1), make([]request, 3000)
	if _, err := r.measure(t.Context(), r.pool, requests); err != nil {
		t.Fatal(err)
	}
	for i := 1; i < len(requests); i++ {
		if requests[i].done < requests[i-1].done {
			t.Fatalf("request %d overtook request %d", i, i-1)
		}
	}
}

func TestWrongResultFailsTheTestbed(t *testing.T) {
	r := open(t, "dcled", 1)
	r.pool.variants[Programs-1].wants[0][0] ^= 1
	for _, size := range []int{Programs, 1} {
		if s, err := r.Burst(t.Context(), size); !errors.Is(err, finding.ErrWrongResult) || s != (Stats{}) {
			t.Errorf("burst of %d: %+v, %v", size, s, err)
		}
	}
}

func TestLoadKeepsItsSchedule(t *testing.T) {
	r := open(t, "dcled", 1)
	requests := poisson(rand.New(rand.NewPCG(1, 1)), 5000, 100)
	if _, err := r.measure(t.Context(), r.pool, requests); err != nil {
		t.Fatal(err)
	}
	for i, q := range requests {
		if q.done < q.arrival {
			t.Fatalf("request %d: %+v", i, q)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if _, err := r.Load(ctx, cell.MinRate, 10); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("an interrupted load gave %v", err)
	}
}

// Exponential gaps have the given mean, and a share 1/e of them exceeds it.
func TestArrivalsArePoisson(t *testing.T) {
	const count = 20000
	requests, long := poisson(rand.New(rand.NewPCG(1, 1)), 1000, count), 0.0
	for i := 1; i < count; i++ {
		if requests[i].arrival-requests[i-1].arrival > time.Millisecond {
			long++
		}
	}
	if end := requests[count-1].arrival.Seconds(); math.Abs(end-20) > 0.5 || math.Abs(long/count-1/math.E) > 0.01 {
		t.Errorf("last arrival at %v s, with %v long gaps", end, long)
	}
}

func TestWaitsCountFromArrival(t *testing.T) {
	got := summarize([]request{
		{arrival: 0, done: 1e9, busy: 10},
		{arrival: 1e9, done: 8e9, busy: 20},
		{arrival: 2e9, done: 6e9, busy: 30},
	}, 30, 12)
	if want := (Stats{3, 4e9, 4e9, 7e9, 8e9, 0.375, 10, 4, 20, 2e9, false}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestLimits(t *testing.T) {
	r := open(t, "plain", 1)
	for _, size := range []int{0, -1, cell.MaxRequests + 1} {
		if _, err := r.Burst(t.Context(), size); err == nil {
			t.Errorf("ran a burst of %d", size)
		}
	}
	for _, rate := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		if _, err := r.Load(t.Context(), rate, 1); err == nil {
			t.Errorf("ran a load at rate %v", rate)
		}
	}
}

func TestNewProgramsComeFromAllOverTheirPool(t *testing.T) {
	var pools Pools
	r, err := Open(t.Context(), Setup{Catalog: catalog.Builtin(), Gauge: quiet.New(), Config: catalog.Config{Scheme: "vdcled"}, Size: dense(t, 5), NewPrograms: &pools})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	if len(r.pool.encodings) < PoolBytes {
		t.Errorf("the pool has %d bytes", len(r.pool.encodings))
	}
	r.pool.next = r.pool.copies*Programs - 5 // the second burst wraps round
	seen := map[*byte]bool{}
	for range 3 {
		requests := make([]request, 3)
		if _, err := r.measure(t.Context(), r.pool, requests); err != nil {
			t.Fatal(err)
		}
		for _, q := range requests {
			seen[&q.Encoded[0][0]] = true
		}
	}
	if len(seen) != 9 {
		t.Errorf("9 requests took their programs from %d places", len(seen))
	}
	r.pool.encodings[(r.pool.next+1)*r.pool.variants[0].own[0].end-1] ^= 1
	if _, err := r.Burst(t.Context(), 1); !errors.Is(err, finding.ErrWrongResult) {
		t.Errorf("with a changed coefficient: %v", err)
	}
}

func sizeOf(t testing.TB, k results.Key) workload.Size {
	t.Helper()
	size, err := cell.SizeOf(catalog.Builtin(), k)
	if err != nil {
		t.Fatal(err)
	}
	return size
}

func dense(t testing.TB, n int) workload.Size { return sizeOf(t, results.Key{N: n}) }
