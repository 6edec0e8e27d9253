package stats

import "example.com/dcled/results"

// levelMargin is how far the quiet level may drift within a run. A line from before
// a larger drop only seemed quiet, because the run had seen nothing better yet.
const levelMargin = 1.06

// A Level is the lowest probe reading that a run took for a quiet core, which is one
// that no other work slows down. It is 0 if the run has no such reading.
type Level float64

// Observe takes one line of the run into account.
func (l *Level) Observe(line results.Values) {
	reading := Level(line[results.ProbeRatio])
	if line[results.QuietSlices] > 0 && reading > 0 && (*l == 0 || reading < *l) {
		*l = reading
	}
}

// isQuiet reports whether a line's time comes from quiet moments. Without a reading, its slices
// alone decide.
func (l Level) isQuiet(line results.Values) bool {
	return line[results.QuietSlices] > 0 && line[results.ProbeRatio] <= float64(l)*levelMargin
}
