package analysis

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/analysis/dataset"
	"example.com/dcled/internal/analysis/decimal"
	"example.com/dcled/internal/finding"
	"example.com/dcled/schemes"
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

	programs []program // of each sum in the last batch; most batches are alike
}

// A program is a sum within a batch.
type program struct {
	shape
	f *poly.Polynomial
}

// A shape is a sum's rows within a batch, and how many rows that batch has.
type shape struct{ from, to, height int }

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
	g := &summing{j, sums, max(1, j.batch/len(t.Columns)-overlap), overlap, make([]program, len(sums))}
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
	for k, s := range g.sums {
		from, to := max(s.from, lo), min(s.to, hi)
		if from >= to {
			continue
		}
		f, labels, err := g.program(k, shape{from - lo, to - lo, height}, b.labels)
		if err != nil {
			return err
		}
		value, err := g.delegate(ctx, f, labels)
		if err != nil {
			return err
		}
		if value.Cmp(g.plain(s.factors, from, to)) != 0 {
			return fmt.Errorf("%w: %s decrypted a sum over lines %d to %d that differs from the plaintext's",
				finding.ErrWrongResult, g.cost.Scheme, g.table.Lines[from], g.table.Lines[to-1])
		}
		totals[k].Add(&totals[k], value)
	}
	return nil
}

// program returns sum k within a batch. It takes only the columns that it reads,
// where the scheme allows that.
func (g *summing) program(k int, at shape, labels *schemes.Labels) (_ *poly.Polynomial, _ *schemes.Labels, err error) {
	factors := g.sums[k].factors
	var columns []int
	for c := range g.table.Columns {
		if g.packed || slices.ContainsFunc(factors, func(f factor) bool { return f.column == c }) {
			columns = append(columns, c)
		}
	}
	if len(columns) < len(g.table.Columns) {
		var own []string
		for _, c := range columns {
			own = names(own, labels, c*at.height, (c+1)*at.height)
		}
		if labels, err = schemes.NewLabels(own...); err != nil {
			return nil, nil, err
		}
	}
	if g.programs[k].shape != at {
		b, inputs := poly.NewBuilder(labels.Len()), make([]int, len(factors))
		for row := at.from; row < at.to; row++ {
			for i, f := range factors {
				inputs[i] = slices.Index(columns, f.column)*at.height + row + f.ahead
			}
			b.Add(field.Uint64(1), inputs...)
		}
		g.programs[k].shape = at
		g.programs[k].f, err = b.Build()
	}
	return g.programs[k].f, labels, err
}

// plain is the check on a delegated sum. It works in the integers and straight
// from the table, so it would also catch a wrong program or a wrapped result.
func (g *summing) plain(factors []factor, from, to int) *big.Int {
	total, x, product, next := new(big.Int), new(big.Int), new(big.Int), new(big.Int)
	for row := from; row < to; row++ {
		g.value(product, factors[0].column, row+factors[0].ahead)
		for _, f := range factors[1:] {
			product, next = next.Mul(product, g.value(x, f.column, row+f.ahead)), product
		}
		total.Add(total, product)
	}
	return total
}
