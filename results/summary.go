package results

import (
	"slices"

	"golang.org/x/perf/benchmath"
)

// MinSamples is the fewest samples that give a 95% interval for a median.
const MinSamples = 6

// A Summary is the median of some samples with its uncertainty.
type Summary struct {
	Median float64
	// Lo and Hi bound the 95% interval of the median. Where there is none,
	// they are the least and the greatest sample.
	Lo, Hi float64
	Count  int
}

// HasInterval reports whether Lo and Hi are a 95% interval.
func (s Summary) HasInterval() bool { return s.Count >= MinSamples }

// Summarize summarises finite values, and leaves their order as it is.
func Summarize(values []float64) Summary {
	n := len(values)
	if n == 0 {
		return Summary{}
	}
	sample := benchmath.NewSample(slices.Clone(values), &benchmath.DefaultThresholds)
	v := sample.Values
	// benchmath interpolates the median with a product and a sum, which some
	// processors fuse; this one is the same everywhere.
	s := Summary{Median: (v[(n-1)/2] + v[n/2]) / 2, Lo: v[0], Hi: v[n-1], Count: n}
	if s.HasInterval() {
		interval := benchmath.AssumeNothing.Summary(sample, 0.95)
		s.Lo, s.Hi = interval.Lo, interval.Hi
	}
	return s
}
