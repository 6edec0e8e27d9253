package quiet

import (
	"cmp"
	"math"
	"runtime"
)

// A level learns what the probe's ratio (see [Reading]) is on a quiet core. It keeps a histogram of all
// readings. Quiet readings lie within 1% of each other and busy ones scatter above them, so the level is the
// lowest ratio at which readings cluster.
type level struct {
	counts [bins]int // the histogram, by the logarithm of the ratio, from leastRatio up
	total  int
	found  float64 // this run's level; 0 until readings cluster somewhere
	// known is the level of an earlier run on this processor, or 0.
	known float64
	// blurred means that the ticks of a coarse clock spread even the quiet readings over several percent.
	blurred bool
}

const (
	binWidth = 0.005 // 0.5% of the ratio, so that quiet readings fill two or three bins
	bins     = 520   // up to a ratio of 11
	// leastRatio is where the histogram starts. A core with eight integer units has a ratio of 1, and a tick of
	// the clock can make it read a little less.
	leastRatio = 0.85

	// tolerance is the factor by which a quiet reading may differ from the level. It has to be tight: a
	// neighbour that raises the reading by only 8% can still slow real code by 40%.
	tolerance = 1.03
	// margin is how far a run's level may lie above that of earlier runs before the whole run counts
	// as busy. It allows for another build placing the probe's loops differently.
	margin = 1.06
)

func (l *level) add(ratio float64) {
	if bin := math.Log(ratio/leastRatio) / binWidth; bin >= 0 && bin < bins {
		l.counts[int(bin)]++
	}
	l.total++
	if l.total%32 == 0 {
		l.find()
	}
}

// find looks for the lowest ratio at which readings crowd together.
func (l *level) find() {
	// A few stray readings must not set the level, so a crowd has at least 1% of all, and at least 24.
	crowd := max(24, l.total/100)
	for bin := range bins {
		if sum(l.window(bin)) >= crowd {
			peak := l.meanRatio(l.climb(bin))
			// However long a busy spell lasts, it does not raise the level.
			l.found = min(cmp.Or(l.found, peak), peak)
			return
		}
	}
}

// window returns the counts of a few bins, starting at the given one. It is about as wide as the spread of
// quiet readings, which is greater on a coarse clock.
func (l *level) window(bin int) []int {
	width := 3
	if l.blurred {
		width = 9
	}
	return l.counts[min(bin, bins):min(bin+width, bins)]
}

// climb moves a window up from the edge of a cluster to its peak, and returns the window's first bin there. It
// goes on for as long as the window gains readings. The ticks of a coarse clock leave some bins empty, so on
// such a clock it looks a little further ahead.
func (l *level) climb(bin int) int {
	for ahead := 1; ahead <= len(l.window(0))/3; ahead++ {
		if sum(l.window(bin+ahead)) > sum(l.window(bin)) {
			return l.climb(bin + ahead)
		}
	}
	return bin
}

// meanRatio returns the mean ratio of the readings in the window that starts at bin.
func (l *level) meanRatio(bin int) float64 {
	counts := l.window(bin)
	mean := 0.0
	for i, count := range counts {
		mean += (float64(bin+i) + 0.5) * float64(count) / float64(sum(counts))
	}
	return leastRatio * math.Exp(mean*binWidth)
}

func sum(counts []int) (total int) {
	for _, count := range counts {
		total += count
	}
	return total
}

// plausible reports whether the level found can be that of a quiet core. If the core was busy all
// along, the readings cluster at a ratio that is too high.
func (l *level) plausible() bool {
	// An x86-64 core that can run two threads has three integer units or more. With no neighbour, it therefore
	// does the probe's eight operations in under three cycles.
	if runtime.GOARCH == "amd64" && l.found > 3 {
		return false
	}
	return l.found > 0 && (!l.isKnown() || l.found < l.known*margin)
}

// isKnown reports whether an earlier run has left a usable level. The value comes from a file, which may be
// damaged, so an impossibly low one does not count.
func (l *level) isKnown() bool { return l.known >= leastRatio }

func (l *level) quiet(ratio float64) bool {
	return l.plausible() && ratio < l.found*tolerance && ratio > l.found/tolerance
}
