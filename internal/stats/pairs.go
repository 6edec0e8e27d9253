package stats

import "example.com/dcled/results"

// pairs holds times by the number that each shares with the samples that were taken in turns with it.
type pairs struct{ times map[float64]float64 }

// pairs returns the times of those lines that belong to a pair and pass a test, or nil if there are none.
func (c Cell) pairs(unit results.Unit, keep func(results.Values) bool) *pairs {
	times := map[float64]float64{}
	for _, line := range c.Lines {
		if number, paired := line[results.Pair]; paired && keep(line) {
			times[number] = line[unit]
		}
	}
	if len(times) == 0 {
		return nil
	}
	return &pairs{times}
}

// divideInPairs returns the median of the ratios within the pairs that two values share, if those are
// enough for a range. Both sides of a pair are from the same stretch of time, so the ratio is true of the state that the
// run saw, however busy that was. Where the state changed, the pairs scatter and the range is wide.
func divideInPairs(a, b Value) (ratio Value, paired bool) {
	if a.pairs == nil || b.pairs == nil {
		return Value{}, false
	}
	var ratios []float64
	for number, time := range a.pairs.times {
		if divisor := b.pairs.times[number]; divisor > 0 {
			ratios = append(ratios, time/divisor)
		}
	}
	if len(ratios) < LeastForRange {
		return Value{}, false
	}
	ratio = Value{
		Summary: results.Summarize(ratios), Ranged: true, Paired: true,
		Estimated: a.Estimated || b.Estimated, Noise: max(a.Noise, b.Noise),
	}
	if !ratio.HasInterval() {
		ratio.widen(fewSamples)
	}
	ratio.widen(betweenRuns * betweenRuns) // once for each of the two times
	return ratio, true
}
