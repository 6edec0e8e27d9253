package jobs

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
)

// A power is a column raised to an exponent of at least 1.
type power struct{ column, exponent int }

func (p power) name(names []string) string {
	if p.exponent == 1 {
		return names[p.column]
	}
	return fmt.Sprintf("%s^%d", names[p.column], p.exponent)
}

// withPowers returns the source whose columns are the given powers of t's. A client that
// has the table computes them before it encrypts. On a stored table they raise the degree.
func (t Source) withPowers(powers []power) (Source, error) {
	if t.raise != nil {
		return t.raise(powers)
	}
	raised := Source{Counts: t.Counts}
	for _, p := range powers {
		raised.Names = append(raised.Names, p.name(t.Names))
	}
	raised.sums = func(ctx context.Context, sums []sum) ([]*big.Rat, Cost, error) {
		sums = slices.Clone(sums)
		for k, s := range sums {
			sums[k].Factors = nil
			for _, f := range s.Factors {
				p := powers[f.Column]
				sums[k].Factors = append(sums[k].Factors, slices.Repeat([]factor{{Column: p.column, Ahead: f.Ahead}}, p.exponent)...)
			}
		}
		return t.sums(ctx, sums)
	}
	return raised, nil
}

func raise(t *dataset.Table, powers []power) (*dataset.Table, error) {
	if cells := len(powers) * t.Rows(); cells > dataset.MaxCells {
		return nil, fmt.Errorf("with its powers the table has %d cells, past the limit of %d", cells, dataset.MaxCells)
	}
	raised := &dataset.Table{Lines: t.Lines, Skipped: t.Skipped}
	for _, p := range powers {
		column := t.Columns[p.column]
		if base := column; p.exponent > 1 {
			column = new(decimal.Column)
			for row := range base.Len() {
				column.Append(base.At(row).Pow(p.exponent))
			}
		}
		raised.Names = append(raised.Names, p.name(t.Names))
		raised.Columns = append(raised.Columns, column)
	}
	return raised, nil
}
