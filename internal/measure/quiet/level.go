package quiet

import (
	"cmp"
	"math"
	"runtime"
)

// A level learns what the probe's ratio reads on a quiet core. Quiet readings lie within 1% of each
// other and busy ones scatter above them, so the level is the lowest ratio at which readings
// cluster.
type level struct {
	counts [bins]int // by the logarithm of the ratio, from 1 up
	total  int
	found  float64 // 0 until readings cluster somewhere
	// known is the level of an earlier run on this processor, or 0.
	known float64
}

const (
	binWidth = 0.005
	bins     = 480 // up to a ratio of 11

	// tolerance is how far from the level a quiet reading may lie. A neighbour that raises the reading
	// by only 8% can still slow real code by 40%.
	tolerance = 1.03
	// margin is how far a run's level may lie above that of earlier runs before the whole run counts
	// as busy. It allows for another build placing the probe's loops differently.
	margin = 1.06
)

func (l *level) add(ratio float64) {
	if bin := math.Log(ratio) / binWidth; bin >= 0 && bin < bins {
		l.counts[int(bin)]++
	}
	l.total++
	if l.total%32 == 0 {
		l.find()
	}
}

func (l *level) find() {
	const window = 3
	crowd := max(24, l.total/100)
	sum := func(bin int) (n int) {
		for _, count := range l.counts[bin:min(bin+window, bins)] {
			n += count
		}
		return n
	}
	for bin := range bins {
		if sum(bin) >= crowd {
			for sum(bin+1) > sum(bin) { // up to the peak
				bin++
			}
			// However long a busy spell lasts, it does not raise the level.
			peak := math.Exp((float64(bin) + window/2.0) * binWidth)
			l.found = min(cmp.Or(l.found, peak), peak)
			return
		}
	}
}

// plausible reports whether the level found can be that of a quiet core. If the core was busy all
// along, the readings cluster at a ratio that is too high.
func (l *level) plausible() bool {
	// An x86-64 core that runs two threads has three integer units or more, so
	// alone it does eight operations in under three cycles.
	if runtime.GOARCH == "amd64" && l.found > 3 {
		return false
	}
	return l.found > 0 && (!(l.known >= 1) || l.found < l.known*margin)
}

func (l *level) quiet(ratio float64) bool {
	return l.plausible() && ratio < l.found*tolerance && ratio > l.found/tolerance
}
