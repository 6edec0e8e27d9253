// Package locate finds a program's labels among the batches of shares that a
// server holds.
package locate

import (
	"fmt"

	"example.com/dcled/schemes"
)

// A Place is where a server keeps the shares of one label.
type Place struct{ Batch, Index int }

// Labels finds each label in exactly one of the batches. It returns nil in the
// common case that there is one batch, with just these labels in this order.
func Labels(labels *schemes.Labels, batches []schemes.Shares) ([]Place, error) {
	if len(batches) == 1 && labels.Equal(batches[0].Labels()) {
		return nil, nil
	}
	places := make([]Place, labels.Len())
	for i := range places {
		found := 0
		for b, batch := range batches {
			if index, ok := batch.Labels().Index(labels.At(i)); ok {
				places[i] = Place{b, index}
				found++
			}
		}
		if found == 0 {
			return nil, fmt.Errorf("%w: server %d holds nothing for label %.80q", schemes.ErrMissingShare, batches[0].Server(), labels.At(i))
		}
		if found > 1 {
			return nil, fmt.Errorf("%w %.80q: it is in %d batches", schemes.ErrRepeatedLabel, labels.At(i), found)
		}
	}
	return places, nil
}

// Select returns the labels at the given positions, or all of them for nil.
func Select(labels *schemes.Labels, positions []int) (*schemes.Labels, error) {
	if positions == nil {
		return labels, nil
	}
	names := make([]string, len(positions))
	for i, at := range positions {
		names[i] = labels.At(at)
	}
	return schemes.NewLabels(names...)
}
