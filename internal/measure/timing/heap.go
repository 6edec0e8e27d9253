package timing

import (
	"math"
	"runtime"
	"runtime/debug"

	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/results"
)

// garbage is what one call allocates, for Eval added up over the servers.
type garbage struct{ objects, bytes uint64 }

// countGarbage makes some calls one by one and takes the minimum of each count. That leaves out the
// filling of pools, and what the runtime allocates meanwhile.
func countGarbage(run operation, calls int) (garbage, error) {
	least := garbage{math.MaxUint64, math.MaxUint64}
	var before, after runtime.MemStats
	for range calls {
		var g garbage
		_, err := run(1, func(loop func() error) error {
			runtime.ReadMemStats(&before)
			err := loop()
			runtime.ReadMemStats(&after)
			g = garbage{g.objects + after.Mallocs - before.Mallocs, g.bytes + after.TotalAlloc - before.TotalAlloc}
			return err
		})
		if err != nil {
			return garbage{}, err
		}
		least = garbage{min(least.objects, g.objects), min(least.bytes, g.bytes)}
	}
	return least, nil
}

// Allocs returns the number of heap allocations in one warm call, for Eval added
// up over the servers.
func (b *Bench) Allocs(op results.Op) (int, error) {
	run, err := b.operation(op, 1)
	if err != nil {
		return 0, err
	}
	// Keep every sync.Pool full. A collection would empty them, and each of Go's processors has its own.
	restore := withoutCollections()
	defer restore()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	g, err := countGarbage(run, 4) // two for scratch memory to grow to its size, and two to count
	return int(g.objects), err
}

// withoutCollections turns the garbage collector off, and returns the function that turns it on again. So that
// memory cannot run out, the collector still runs once the heap has grown by 256 MiB.
func withoutCollections() (restore func()) {
	const room = 256 << 20
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	limit := debug.SetMemoryLimit(-1) // a negative value only reads the limit
	debug.SetMemoryLimit(min(limit, int64(heap.Sys-heap.HeapReleased)+room))
	percent := debug.SetGCPercent(-1)
	return func() {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
	}
}

// collectionBytes is what a Go program with a small heap allocates between two collections.
const collectionBytes = 4 << 20

// A heapMark is the process's running totals of allocated bytes and of collections.
type heapMark struct {
	bytes       uint64
	collections uint32
}

func markHeap() heapMark {
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return heapMark{m.TotalAlloc, m.NumGC}
}

// gcNs returns the time to add to a call for garbage collection, given the bytes that it allocates and the
// number of collections that ran during it.
//
// We charge for collections instead of timing them. A collection is longer than a slice and falls into few of
// them, so the median slice would never show it. When it comes and what it costs also depend on everything else
// that the harness holds. So each call is charged one collection per 4 MB, at the cost that
// [Lab.MeasureCollection] found, less those that its time already includes. Prepare allocates only its output,
// and is charged at most one.
func (l *Lab) gcNs(op results.Op, bytes uint64, ran uint32) float64 {
	owed := float64(bytes) / collectionBytes
	if op == results.Prepare {
		owed = min(owed, 1)
	}
	return l.collectionNs * max(owed-float64(ran), 0)
}

var ballast []byte // keeps the compiler from putting the garbage below on the stack

// MeasureCollection finds out what one garbage collection costs, unless that is known already. Call it before
// any bench is set up, while the heap is small and the same for any experiment. The collections run on one
// processor, so that the time includes all of their work.
func (l *Lab) MeasureCollection() {
	if l.collectionNs > 0 {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var tally quiet.Tally
	for tries, found := 0, 0; tries < 60 && found < 15; tries++ {
		const piece = 4 << 10
		for range collectionBytes / piece {
			ballast = make([]byte, piece)
		}
		runtime.KeepAlive(ballast)
		slice, _ := l.gauge.Time(func() error { runtime.GC(); return nil })
		tally.Add(slice, 1)
		if l.gauge.Quiet(slice) {
			found++
		}
	}
	l.collectionNs = max(l.gauge.CollectionPrice(tally.Close(l.gauge)), 1)
}
