package benchlog

// levelMargin is how far the quiet level may drift within a run. A line from before
// a larger drop only seemed quiet, because the run had seen nothing better yet.
const levelMargin = 1.1

// A QuietLevel is the lowest probe reading that a run took for a quiet core, which is one
// that no other work slows down. It is 0 if the run has no such reading.
type QuietLevel float64

// Observe takes the quiet slices and the probe reading of one line into account.
func (l *QuietLevel) Observe(slices, reading float64) {
	if slices > 0 && reading > 0 && (*l == 0 || reading < float64(*l)) {
		*l = QuietLevel(reading)
	}
}

// MostlyQuiet reports whether more than half of a benchmark's lines are quiet, in which
// case their median is too. It takes the quiet slices and the probe readings of the
// lines that have them. Without readings, the slices alone decide.
func (l QuietLevel) MostlyQuiet(lines int, slices, readings []float64) bool {
	quiet := 0
	for i, count := range slices {
		if count > 0 && (i >= len(readings) || readings[i] <= float64(l)*levelMargin) {
			quiet++
		}
	}
	return 2*quiet > lines
}
