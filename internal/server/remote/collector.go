package remote

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// MinProcessMemory is the least cap on a whole process that leaves room for a small job.
const MinProcessMemory = 64 << 20

const (
	codeBytes    = 32 << 20 // the executable's pages and C's memory, which Go does not count
	runtimeBytes = 8 << 20  // Go's own tables and stacks, and the server at rest
)

// A collector steers Go's garbage collector so that the whole process stays under a cap.
//
// Go's memory limit cannot do that alone. It lets garbage fill all free memory, so one large
// allocation can exceed the cap before a collection has begun.
type collector struct {
	goRuntime
	room  int64 // for what is reserved
	slack int64 // for the garbage that arises between two collections

	freed          int64 // no longer reserved, but perhaps still in memory
	usual, percent int   // GOGC at the start, and now
}

// A goRuntime is the part of the runtime that a collector works with.
type goRuntime interface {
	resident() int64
	collect()
	setPercent(percent int) (old int)
}

func newCollector(h goRuntime, capBytes int64) *collector {
	c := &collector{goRuntime: h, usual: h.setPercent(100)}
	if c.usual < 0 { // the collector was off
		c.usual = 100
	}
	c.percent = c.usual
	h.setPercent(c.percent)
	rest := capBytes - codeBytes - runtimeBytes
	c.slack = rest / 8
	c.room = rest - c.slack
	return c
}

// makeRoom returns once the process can hold all that is reserved. It does nothing while the
// process is far below the cap, so that timings do not depend on the cap.
func (c *collector) makeRoom(reserved int64) {
	fits := func(percent int) bool { return (reserved+c.freed)/100*int64(percent) <= c.slack }
	if reserved+c.freed > c.room || !fits(c.usual) { // only then is it worth a closer look
		c.freed = min(c.freed, c.resident())
	}
	if reserved+c.freed > c.room {
		c.collect()
		c.freed = 0
	}
	// The heap grows by this percentage between collections. Each change stops all
	// goroutines for a moment, so it moves in a few large steps.
	percent := c.usual
	for percent > 1 && !fits(percent) {
		percent /= 2
	}
	if percent != c.percent {
		c.percent = percent
		c.setPercent(percent)
	}
}

// goHeap is this process's heap.
type goHeap struct{}

// limitHeap makes Go give free pages back to the system before the process reaches the cap.
func limitHeap(capBytes int64) {
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), capBytes-codeBytes))
}

func (goHeap) resident() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

func (goHeap) collect() {
	runtime.GC() // what lies in a sync.Pool survives one collection
	debug.FreeOSMemory()
}

func (goHeap) setPercent(percent int) int { return debug.SetGCPercent(percent) }
