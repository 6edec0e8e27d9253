package jobs

import (
	"context"
	"fmt"
	"math/big"

	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/rowsum"
	"example.com/dcled/internal/finding"
	"example.com/dcled/schemes/poly"
)

type (
	sum    = rowsum.Sum
	factor = rowsum.Factor
)

// overAll returns the sum of the product of some columns, over the given number of rows.
func overAll(rows int, columns ...int) sum { return rowsum.Product(0, rows, columns...) }

// extent returns the highest degree of the sums, and the most rows that any reads ahead.
func extent(sums []sum) (degree, ahead int) {
	for _, s := range sums {
		degree = max(degree, len(s.Factors))
		ahead = max(ahead, s.Ahead())
	}
	return degree, ahead
}

// summing is a job that delegates sums.
type summing struct {
	*job
	sums []sum

	// If a factor looks ahead, a batch also has the first row of the next
	// batch, encrypted a second time under other labels.
	overlap int
}

// delegateSums returns the value of each sum.
func delegateSums(ctx context.Context, t *dataset.Table, sums []sum, o Options) ([]*big.Rat, Cost, error) {
	degree, overlap := extent(sums)
	j, err := newJob(t, degree, o)
	if err != nil {
		return nil, Cost{}, err
	}
	g := &summing{job: j, sums: sums, overlap: overlap}
	b := bound{of: g.bound, otherwise: "larger units, a lower degree", splits: true}
	terms := identity(len(sums))
	if j.widen(b) && g.bound(j.ranges).Cmp(j.Half) > 0 {
		terms = g.split(degree)
	}
	if err := j.fit(b); err != nil {
		return nil, Cost{}, err
	}
	totals := make([]big.Int, len(g.sums))
	err = j.run(ctx, func() error {
		return j.inBatches(g.rows(), func(lo, hi int) error { return g.addBatch(ctx, totals, lo, hi) })
	})
	if err != nil {
		return nil, Cost{}, err
	}
	values := make([]*big.Rat, len(sums))
	for k := range values {
		values[k] = new(big.Rat)
	}
	for i, s := range g.sums {
		values[terms[i]].Add(values[terms[i]], decimal.Rat(&totals[i], s.Exp(j.ranges)))
	}
	return values, j.cost, nil
}

// rows returns how many rows a batch has, not counting the overlap.
func (g *summing) rows() int { return max(1, g.batch/len(g.table.Columns)-g.overlap) }

// bound covers one batch, since the client adds up the batches as integers.
func (g *summing) bound(columns []decimal.Range) *big.Int {
	return rowsum.Bound(g.sums, g.rows(), columns)
}

// addBatch adds to each total the part of its sum from row lo to hi-1.
func (g *summing) addBatch(ctx context.Context, totals []big.Int, lo, hi int) error {
	height := min(hi+g.overlap, g.table.Rows()) - lo
	b, err := g.encryptRows(lo, lo+height)
	if err != nil {
		return err
	}
	if err := g.store(ctx, b); err != nil {
		return err
	}
	var present []int // the sums with a row in this batch
	var programs []*poly.Polynomial
	for k, s := range g.sums {
		s = s.Within(lo, hi)
		if s.Empty() {
			continue
		}
		f, err := s.Program(lo, height, b.labels.Len())
		if err != nil {
			return err
		}
		present = append(present, k)
		programs = append(programs, f)
	}
	values, err := g.delegate(ctx, programs, b.labels)
	if err != nil {
		return err
	}
	for i, k := range present {
		if s := g.sums[k].Within(lo, hi); values[i].Cmp(g.plain(s)) != 0 {
			return fmt.Errorf("%w: %s decrypted a sum over lines %d to %d that differs from the plaintext's",
				finding.ErrWrongResult, g.cost.Scheme, g.table.Lines[s.From], g.table.Lines[s.To-1])
		}
		totals[k].Add(&totals[k], values[i])
	}
	return nil
}
