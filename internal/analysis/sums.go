package analysis

import (
	"context"
	"fmt"
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/analysis/dataset"
	"example.com/dcled/internal/analysis/decimal"
	"example.com/dcled/internal/finding"
	"example.com/dcled/schemes/poly"
)

// A factor is a column's value in the current row, or in the one after it.
type factor struct{ column, ahead int }

// A sum adds up the product of its factors over rows from to to-1.
type sum struct {
	factors  []factor
	from, to int
}

// overAll returns the sum over all rows of the product of some columns.
func overAll(t *dataset.Table, columns ...int) sum {
	s := sum{to: t.Rows()}
	for _, c := range columns {
		s.factors = append(s.factors, factor{column: c})
	}
	return s
}

// summing is a job that delegates sums.
type summing struct {
	*job
	sums []sum

	// A batch has this many rows of its own. If a factor looks ahead, it also has
	// the first row of the next batch, encrypted a second time under other labels.
	rows, overlap int
}

// delegateSums returns the value of each sum.
func delegateSums(ctx context.Context, t *dataset.Table, sums []sum, o Options) ([]*big.Rat, Cost, error) {
	degree, overlap := 0, 0
	for _, s := range sums {
		degree = max(degree, len(s.factors))
		for _, f := range s.factors {
			overlap = max(overlap, f.ahead)
		}
	}
	j, err := newJob(t, degree, o)
	if err != nil {
		return nil, Cost{}, err
	}
	g := &summing{j, sums, max(1, j.batch/len(t.Columns)-overlap), overlap}
	totals := make([]big.Int, len(sums))
	err = j.run(ctx, bound{g.bound, "larger units, or a lower degree"}, func() error {
		return j.inBatches(g.rows, func(lo, hi int) error { return g.addBatch(ctx, totals, lo, hi) })
	})
	if err != nil {
		return nil, Cost{}, err
	}
	values := make([]*big.Rat, len(sums))
	for k, s := range sums {
		exp := 0
		for _, f := range s.factors {
			exp += j.ranges[f.column].Exp
		}
		values[k] = decimal.Rat(&totals[k], exp)
	}
	return values, j.cost, nil
}

// bound covers one batch, since the client adds up the batches as integers.
func (g *summing) bound(columns []decimal.Range) *big.Int {
	largest := new(big.Int)
	for _, s := range g.sums {
		size := big.NewInt(int64(min(s.to-s.from, g.rows)))
		for _, f := range s.factors {
			size.Mul(size, columns[f.column].Max)
		}
		if size.Cmp(largest) > 0 {
			largest = size
		}
	}
	return largest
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
		if s = s.within(lo, hi); s.from >= s.to {
			continue
		}
		f, err := s.program(lo, height, b.labels.Len())
		if err != nil {
			return err
		}
		present, programs = append(present, k), append(programs, f)
	}
	values, err := g.delegateAll(ctx, programs, b.labels)
	if err != nil {
		return err
	}
	for i, k := range present {
		if s := g.sums[k].within(lo, hi); values[i].Cmp(g.plain(s)) != 0 {
			return fmt.Errorf("%w: %s decrypted a sum over lines %d to %d that differs from the plaintext's",
				finding.ErrWrongResult, g.cost.Scheme, g.table.Lines[s.from], g.table.Lines[s.to-1])
		}
		totals[k].Add(&totals[k], values[i])
	}
	return nil
}

// within returns the part of s from row lo to hi-1.
func (s sum) within(lo, hi int) sum { return sum{s.factors, max(s.from, lo), min(s.to, hi)} }

// program returns s on a batch that holds so many rows from row lo on, column by column.
func (s sum) program(lo, height, inputs int) (*poly.Polynomial, error) {
	rows := poly.Rows{Count: s.to - s.from}
	var variables []int
	for v, f := range s.factors {
		variables, rows.First = append(variables, v), append(rows.First, f.column*height+s.from-lo+f.ahead)
	}
	var err error
	if rows.Each, err = poly.NewBuilder(len(variables)).Add(field.Uint64(1), variables...).Build(); err != nil {
		return nil, err
	}
	return poly.SumOverRows(inputs, rows)
}
