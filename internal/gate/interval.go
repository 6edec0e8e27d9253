package gate

import (
	"cmp"
	"math"
	"slices"
)

// risk is the highest chance that a cell wrongly fails, over all looks at it. It is also the highest chance
// that a cell wrongly passes.
const risk = 0.05

// An Interval is a ratio of times with its confidence interval. With too few rounds, Lo is 0 and Hi is
// infinity.
type Interval struct{ Center, Lo, Hi float64 }

// reach is half the width of the interval, on a logarithmic scale.
func (i Interval) reach() float64 { return math.Log(i.Hi/i.Lo) / 2 }

// weights returns how much each round counts. If both sides together were slower in a round than at their best,
// that round had more noise, and its ratio counts less.
//
// A weight depends only on the product of the two times, which does not show which side was faster. So it
// cannot bias the estimate.
func weights(rounds []round) []float64 {
	levels := make([]float64, len(rounds))
	for i, r := range rounds {
		levels[i] = math.Log(r.times[base]*r.times[changed]) / 2
	}
	best := slices.Sorted(slices.Values(levels))[len(levels)/10] // the 10th percentile, so that one odd round does not set it
	for i, level := range levels {
		const half = 0.03 // a round that was 3% slower than the best counts half
		levels[i] = half / (half + max(level-best, 0))
	}
	return levels
}

// estimate returns the ratio of the new time to the base time, from one or more rounds. Each end of its
// interval is wrong with the probability [perLook].
//
// It is the estimator of Hodges and Lehmann, with weights: take the mean of every pair of rounds, and then the
// median of those means. It assumes only that both builds meet the same kind of noise, and a few wild rounds
// hardly move it.
func estimate(rounds []round) Interval {
	type mean struct{ log, weight float64 }
	var means []mean
	logs := make([]float64, len(rounds))
	weight := weights(rounds)
	total := 0.0
	for i, r := range rounds {
		logs[i] = math.Log(r.times[changed] / r.times[base])
		for j := range i + 1 {
			means = append(means, mean{(logs[i] + logs[j]) / 2, weight[i] * weight[j]})
			total += weight[i] * weight[j]
		}
	}
	slices.SortFunc(means, func(a, b mean) int { return cmp.Compare(a.log, b.log) })
	after := func(passed float64) float64 { // returns the mean that has the given weight below it
		for _, m := range means {
			passed -= m.weight
			if passed <= 0 {
				return m.log
			}
		}
		return math.Inf(1)
	}
	center := after(total / 2)

	// The bounds are those of Wilcoxon's signed-rank test: by chance, each round could as
	// well have fallen on the other side of the center, taking its rank with it.
	byDistance := make([]int, len(logs))
	for i := range byDistance {
		byDistance[i] = i
	}
	slices.SortFunc(byDistance, func(i, j int) int { return cmp.Compare(math.Abs(logs[i]-center), math.Abs(logs[j]-center)) })
	var rank, variance float64
	for _, i := range byDistance {
		rank += weight[i]
		variance += weight[i] * rank * weight[i] * rank / 4
	}
	reach := deviations(perLook()) * math.Sqrt(variance)
	if reach >= total/2 {
		return Interval{math.Exp(center), 0, math.Inf(1)}
	}
	return Interval{math.Exp(center), math.Exp(after(total/2 - reach)), math.Exp(after(total/2 + reach))}
}

// deviations returns how many standard deviations a normal variable exceeds with the given chance.
func deviations(chance float64) float64 { return math.Sqrt2 * math.Erfinv(1-2*chance) }

// perLook is the chance that one end of an interval may be wrong at one look. The looks share [risk] equally,
// so that together they stay within it.
func perLook() float64 { return risk / float64(len(looks)) }
