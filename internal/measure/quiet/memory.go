package quiet

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"example.com/dcled/internal/atomicfile"
)

// Recall gives the gauge what earlier runs found on this kind of processor: the
// quiet level, so that a run which never sees a quiet core can know that, and the
// clock speed, so that all runs state their times at the same one. Both lie in the
// user's cache folder. Without one, each run stands alone.
func (g *Gauge) Recall(processor string) {
	dir, err := os.UserCacheDir()
	if err != nil {
		return
	}
	g.memory = filepath.Join(dir, "dcled", fmt.Sprintf("quiet-%.8x", sha256.Sum256([]byte(processor))))
	text, _ := os.ReadFile(g.memory)
	var ratio, cycle float64
	if _, err := fmt.Sscanf(string(text), memoryLayout, &ratio, &cycle); err == nil {
		g.level.known, g.knownCycle = ratio, cycle
	}
}

const memoryLayout = "ratio=%g cycle-ns=%g\n"

// Remember keeps what this run found for later ones. It returns a warning if the
// run had no quiet level.
func (g *Gauge) Remember() (warning string) {
	l := &g.level
	if g.cycle == 0 { // nothing was probed
		return ""
	}
	ratio := l.known
	if l.plausible() && (!(ratio >= 1) || l.found < ratio) {
		ratio = l.found
	}
	if g.memory != "" && (ratio != l.known || g.cycle != g.knownCycle) {
		_ = atomicfile.Write(g.memory, fmt.Appendf(nil, memoryLayout, ratio, g.cycle)) // it is only a cache
	}
	switch {
	case l.plausible():
		return ""
	case l.known >= 1 && l.found > 0:
		return fmt.Sprintf("the processor was busy throughout: the probe read %.2f at best, and %.2f in an earlier run. "+
			"If the machine has changed since, delete %s", l.found, l.known, g.memory)
	}
	return "the probe never found the processor quiet"
}
