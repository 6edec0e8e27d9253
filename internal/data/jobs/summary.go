package jobs

import (
	"context"

	"example.com/dcled/internal/data/values/rowsum"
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
func (t Source) Summarize(ctx context.Context) (*Summary, error) {
	n := t.Count
	values, cost, err := t.sums(ctx, []sum{
		overAll(n, 0),
		overAll(n, 0, 0),
		{Factors: []factor{{}, {Ahead: 1}}, To: n - 1},
		rowsum.Product(0, 1, 0),
		rowsum.Product(n-1, n, 0),
	})
	if err != nil {
		return nil, err
	}
	total := values[0]
	squares := values[1]
	lagged := values[2]
	ends := add(values[3], values[4])

	mean := quo(total, whole(n))
	s := &Summary{Counts: t.Counts, Sum: number(total), Mean: number(mean), Cost: cost}
	spread := sub(squares, mul(mean, total)) // the sum of (x - mean)^2
	if n > 1 {
		variance := quo(spread, whole(n-1))
		s.Variance = number(variance)
		s.Stddev = root(variance)
	}
	if spread.Sign() > 0 {
		// The sum of (x - mean)(next x - mean), in which all but the ends appear twice.
		covariation := add(sub(lagged, mul(mean, sub(add(total, total), ends))), mul(whole(n-1), mul(mean, mean)))
		s.Autocorrelation = number(quo(covariation, spread))
	}
	return s, nil
}
