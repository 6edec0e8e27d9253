package quiet

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"example.com/dcled/internal/atomicfile"
	"example.com/dcled/results"
)

// Recall gives the gauge what earlier runs found on this kind of processor:
//
//   - the quiet level, so that a run which never sees a quiet core can know that;
//   - the clock speed, so that all runs state their times at the same one;
//   - the price of a garbage collection, so that all runs charge the same.
//
// These are kept in a file in the user's cache folder. If there is no such folder, each run stands alone.
func (g *Gauge) Recall(processor string) {
	dir, err := os.UserCacheDir()
	if err != nil {
		return
	}
	g.memory = filepath.Join(dir, "dcled", fmt.Sprintf("probe-%.8x", sha256.Sum256([]byte(processor))))
	text, _ := os.ReadFile(g.memory)
	g.recalled = string(text)
	var ratio, cycle, collection float64
	if count, _ := fmt.Sscanf(g.recalled, memoryLayout, &ratio, &cycle, &collection); count >= 2 { // the last line may be missing
		g.level.known = ratio
		g.knownCycle = cycle
		g.collection = collection
	}
}

const memoryLayout = "ratio=%g cycle-ns=%g\ncollection-cycles=%g\n"

// CollectionPrice returns the time to charge for one garbage collection, in nanoseconds. s is this run's sample
// of collections.
//
// The price from earlier runs is preferred. The sample comes from a single moment, and any error in it would
// shift every cell that allocates. But the old price may itself be too high, since other work on the core can
// raise a sample up to fourfold. So a quiet sample that costs less than half of the old price replaces it.
func (g *Gauge) CollectionPrice(s Sample) float64 {
	known := g.collection * g.cycle
	isQuiet := s.Slices >= results.MinSamples
	if isQuiet && g.cycle > 0 && (known == 0 || s.Ns < known/2) {
		g.collection = s.Ns / g.cycle
		return s.Ns
	}
	return cmp.Or(known, s.Ns)
}

// Remember saves what this run found, for [Gauge.Recall] in later runs. It returns a warning if the run never
// saw a quiet core, or used another clock speed than earlier runs.
func (g *Gauge) Remember() (warning string) {
	l := &g.level
	if g.cycle == 0 { // nothing was probed
		return ""
	}
	ratio := l.known
	if l.plausible() && (!l.isKnown() || l.found < ratio) {
		ratio = l.found
	}
	if text := fmt.Sprintf(memoryLayout, ratio, g.cycle, g.collection); g.memory != "" && text != g.recalled {
		_ = atomicfile.Write(g.memory, []byte(text)) // it is only a cache
	}
	switch {
	case g.knownCycle > 0 && g.cycle != g.knownCycle:
		return fmt.Sprintf("times are at %.0f MHz, and those of earlier runs on this processor at %.0f MHz", 1000/g.cycle, 1000/g.knownCycle)
	case l.plausible():
		return ""
	case l.isKnown() && l.found > 0:
		return fmt.Sprintf("the processor was busy throughout: the probe read %.2f at best, and %.2f in an earlier run. "+
			"If the machine has changed since, delete %s", l.found, l.known, g.memory)
	}
	return "the probe never found the processor quiet"
}
