package timing

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"time"

	"example.com/dcled/results"
)

// A Timing is some checked calls of one operation.
type Timing struct {
	Iterations int

	// Parts holds the time of all calls: for Eval that of each server, and
	// otherwise one figure.
	Parts []time.Duration

	// Wall adds the checks, but not the set-up.
	Wall time.Duration
}

// Elapsed returns the time of all calls.
func (t Timing) Elapsed() (sum time.Duration) {
	for _, part := range t.Parts {
		sum += part
	}
	return sum
}

// NsPerOp returns the time of one call; for Eval, of one call at every server.
func (t Timing) NsPerOp() float64 { return float64(t.Elapsed()) / float64(t.Iterations) }

// Time times calls of KeyGen, Enc, Prepare, Eval or Dec, after any set-up that they
// need. It keeps every output until it has checked it, so memory grows with the
// iterations. It does not warm up; see [Bench.Warm].
func (b *Bench) Time(op results.Op, iterations int) (Timing, error) {
	if iterations < 1 {
		return Timing{}, fmt.Errorf("%d iterations: there must be at least one", iterations)
	}
	run, err := b.operation(op)
	if err != nil {
		return Timing{}, err
	}
	t, begin := Timing{Iterations: iterations}, time.Now()
	err = run(iterations, func(loop func() error) error {
		start := time.Now()
		err := loop()
		elapsed := time.Since(start)
		t.Parts = append(t.Parts, elapsed)
		return err
	})
	t.Wall = time.Since(begin)
	return t, err
}

// Warm collects the garbage of earlier work, and makes one call that refills the
// caches and pools.
func (b *Bench) Warm(op results.Op) error {
	runtime.GC()
	_, err := b.Time(op, 1)
	return err
}

const (
	maxIterations = 1 << 20

	// Where a check costs far more than the call, as when a key that takes a
	// microsecond is tried out, the checks may take this many times the target.
	checkAllowance = 3
)

// Calibrate finds how many iterations take about the target time, and returns a
// timing of that many. If one call is enough, it makes just that one.
func (b *Bench) Calibrate(op results.Op, target time.Duration) (Timing, error) {
	for k := 1; ; {
		t, err := b.Time(op, k)
		if err != nil {
			return Timing{}, err
		}
		used := max(t.Elapsed(), t.Wall/checkAllowance, 1)
		next := int(min(float64(k)*float64(target)/float64(used), 100*float64(k), maxIterations))
		if op == results.Prepare {
			next = min(next, largeProgram/b.Terms())
		}
		if next <= k+k/4 {
			return t, nil
		}
		k = next
	}
}

// Allocs returns the number of heap allocations in one warm call, for Eval added
// up over the servers. It makes a few calls and takes the least count, which
// leaves out the filling of pools and whatever the runtime allocates meanwhile.
func (b *Bench) Allocs(op results.Op) (int, error) {
	run, err := b.operation(op)
	if err != nil {
		return 0, err
	}
	// A collection empties pools, and each processor has its own.
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(int64(before.Sys-before.HeapReleased) + 256<<20))
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))

	least := math.MaxInt
	for range allocCalls {
		count := 0
		err := run(1, func(loop func() error) error {
			runtime.ReadMemStats(&before)
			err := loop()
			runtime.ReadMemStats(&after)
			count += int(after.Mallocs - before.Mallocs)
			return err
		})
		if err != nil {
			return 0, err
		}
		least = min(least, count)
	}
	return least, nil
}

// allocCalls allows two calls for scratch memory to grow to its size, and two to count.
const allocCalls = 4
