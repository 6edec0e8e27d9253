package compare

import (
	"math"
	"slices"
	"testing"

	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func figureOf(samples []float64) figure {
	return figure{stats.Value{Summary: results.Summarize(samples)}, samples}
}

// The p-values are those of the exact U test on six samples a side. Of the 924 ways to
// interleave them, 4 have at most two pairs out of order, and 7 at most three.
func TestRegressionNeedsAPValueBelowOnePercent(t *testing.T) {
	before := []float64{100, 102, 104, 106, 108, 110}
	for _, c := range []struct {
		fastest, p float64
		want       Outcome
	}{
		{107, 2 * 4.0 / 924, Regression},
		{105, 2 * 7.0 / 924, TooNoisy},
	} {
		got := judge(results.NsPerOp, lowerIsBetter, figureOf(before), figureOf([]float64{c.fastest, 150, 151, 152, 153, 154}), 10)
		if got.Outcome != c.want || math.Abs(got.P-c.p) > 1e-9 {
			t.Errorf("with a sample of %v: %s at p = %v, want %s at %v", c.fastest, got.Outcome, got.P, c.want, c.p)
		}
	}
}

// A throughput that halves is a time that doubles, so it is 100% worse and not 50%.
func TestThroughputIsJudgedAsTheTimeOfOneItem(t *testing.T) {
	for _, c := range []struct {
		after, threshold float64
		want             Outcome
	}{
		{910, 10, Same},
		{905, 10, Regression},
		{501, 100, Same},
		{499, 100, Regression},
	} {
		got := judge(results.Throughput, higherIsBetter, figureOf(slices.Repeat([]float64{1000}, 6)), figureOf(slices.Repeat([]float64{c.after}, 6)), c.threshold)
		if got.Outcome != c.want {
			t.Errorf("from 1000 to %v, at %v%%: %s, want %s", c.after, c.threshold, got.Outcome, c.want)
		}
	}
}
