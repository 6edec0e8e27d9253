package remote

import (
	"math/rand/v2"
	"testing"
)

// A lazyHeap keeps all garbage until it is told to collect.
type lazyHeap struct {
	live, garbage        int64
	percent, collections int
}

func (h *lazyHeap) resident() int64 { return h.live + h.garbage }
func (h *lazyHeap) collect()        { h.garbage, h.collections = 0, h.collections+1 }

func (h *lazyHeap) setPercent(percent int) (old int) {
	old, h.percent = h.percent, percent
	return old
}

func accountOn(h goRuntime, capBytes int64) *account {
	c := newCollector(h, capBytes)
	return &account{budget: &budget{cap: capBytes, limit: c.room, collector: c}}
}

func TestGarbageAndGrowthFitUnderTheCap(t *testing.T) {
	for _, percent := range []int{-1, 100, 800} {
		for _, capBytes := range []int64{MinProcessMemory, 256 << 20, 4 << 30} {
			h, random := &lazyHeap{percent: percent}, rand.New(rand.NewPCG(1, 2))
			a := accountOn(h, capBytes)
			for range 1000 {
				if bytes := random.Int64N(capBytes / 3); a.reserve(bytes, "") == nil {
					h.live += bytes
				}
				if peak := codeBytes + runtimeBytes + h.resident()*int64(100+h.percent)/100; peak > capBytes || h.percent < 1 {
					t.Fatalf("with %+v the process may reach %d bytes, past its cap of %d", *h, peak, capBytes)
				}
				bytes := random.Int64N(h.live/2 + 1)
				a.release(bytes)
				h.live, h.garbage = h.live-bytes, h.garbage+bytes
			}
		}
	}
}

// Requests reserve far more than they use, and those must not pay for collections.
func TestADistantCapLeavesTheCollectorAlone(t *testing.T) {
	h := &lazyHeap{live: 50 << 20, percent: 200}
	a := accountOn(h, 4<<30)
	for range 1000 {
		if err := a.reserve(50<<20, ""); err != nil || h.collections > 0 || h.percent != 200 {
			t.Fatalf("%+v, %v", *h, err)
		}
		a.release(50 << 20)
	}
}
