package analysis

import (
	"context"

	"example.com/dcled/internal/analysis/dataset"
)

// A Summary describes one column.
type Summary struct {
	Counts
	Sum      Number `json:"sum"`
	Mean     Number `json:"mean"`
	Variance Number `json:"variance"` // over n-1
	Stddev   Number `json:"stddev"`

	// Autocorrelation is at lag 1. Values on either side of a skipped cell are neighbours.
	Autocorrelation Number `json:"autocorrelation"`

	Cost Cost `json:"cost"`
}

// Summarize describes the first column of t.
func Summarize(ctx context.Context, t *dataset.Table, o Options) (*Summary, error) {
	n, here, next := t.Rows(), factor{}, factor{ahead: 1}
	values, cost, err := delegateSums(ctx, t, []sum{
		overAll(t, 0),
		overAll(t, 0, 0),
		{[]factor{here, next}, 0, n - 1},
		{[]factor{here}, 0, 1},
		{[]factor{here}, n - 1, n},
	}, o)
	if err != nil {
		return nil, err
	}
	total, squares, lagged, ends := values[0], values[1], values[2], add(values[3], values[4])

	mean := quo(total, whole(n))
	s := &Summary{Counts: countsOf(t), Sum: number(total), Mean: number(mean), Cost: cost}
	spread := sub(squares, mul(mean, total)) // the sum of (x - mean)^2
	if n > 1 {
		variance := quo(spread, whole(n-1))
		s.Variance, s.Stddev = number(variance), root(variance)
	}
	if spread.Sign() > 0 {
		// The sum of (x - mean)(next x - mean), in which all but the ends appear twice.
		covariation := add(sub(lagged, mul(mean, sub(add(total, total), ends))), mul(whole(n-1), mul(mean, mean)))
		s.Autocorrelation = number(quo(covariation, spread))
	}
	return s, nil
}
