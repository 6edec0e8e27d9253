package jobs

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/dcled/internal/data/jobs/model"
	"example.com/dcled/internal/data/values/dataset"
)

// A Source is the complete rows of some columns, with a way to delegate polynomials in them.
type Source struct {
	Names []string // of the columns
	Counts

	sums    func(context.Context, []sum) ([]*big.Rat, Cost, error)
	raise   func([]power) (Source, error) // nil if the servers must multiply to get a power
	predict func(ctx context.Context, m *model.Model, hide bool) (*Predictions, error)
}

// InMemory returns the source that encrypts a table under a fresh key for each application.
func InMemory(t *dataset.Table, o Options) Source {
	return Source{
		Names: t.Names, Counts: countsOf(t),
		sums: func(ctx context.Context, sums []sum) ([]*big.Rat, Cost, error) { return delegateSums(ctx, t, sums, o) },
		raise: func(powers []power) (Source, error) {
			raised, err := raise(t, powers)
			if err != nil {
				return Source{}, err
			}
			o := o
			o.raised = slices.ContainsFunc(powers, func(p power) bool { return p.exponent > 1 })
			return InMemory(raised, o), nil
		},
		predict: func(ctx context.Context, m *model.Model, hide bool) (*Predictions, error) {
			return predictFile(ctx, t, m, hide, o)
		},
	}
}

// Predict applies a model to each row, which has one column for each input. With hide,
// the coefficients are encrypted too, at the price of one more degree.
func (t Source) Predict(ctx context.Context, m *model.Model, hide bool) (*Predictions, error) {
	if len(t.Names) != len(m.Inputs) {
		return nil, fmt.Errorf("%d columns for a model with %d inputs", len(t.Names), len(m.Inputs))
	}
	return t.predict(ctx, m, hide)
}

// Product returns the sum over all rows of the product of all columns.
func (t Source) Product(ctx context.Context) (*big.Rat, error) {
	values, _, err := t.sums(ctx, []sum{overAll(t.Count, identity(len(t.Names))...)})
	if err != nil {
		return nil, err
	}
	return values[0], nil
}
