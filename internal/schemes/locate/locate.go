// Package locate finds a program's labels among the batches of shares that a
// server holds.
package locate

import (
	"fmt"
	"iter"
	"strconv"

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
	places, found := make([]Place, labels.Len()), make([]int32, labels.Len())
	for b, batch := range batches {
		for i, index := range Common(labels, batch.Labels()) {
			places[i] = Place{b, index}
			found[i]++
		}
	}
	for i, count := range found {
		if count == 0 {
			return nil, fmt.Errorf("%w: server %d holds nothing for label %.80q", schemes.ErrMissingShare, batches[0].Server(), labels.At(i))
		}
		if count > 1 {
			return nil, fmt.Errorf("%w %.80q: it is in %d batches", schemes.ErrRepeatedLabel, labels.At(i), count)
		}
	}
	return places, nil
}

// Common yields the two positions of each label that is in both lists. It goes
// through the shorter one, so that many small batches cost by their total size.
func Common(a, b *schemes.Labels) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		short, long := a, b
		if b.Len() < a.Len() {
			short, long = b, a
		}
		for i := range short.Len() {
			j, ok := long.Index(short.At(i))
			if !ok {
				continue
			}
			if short != a {
				i, j = j, i
			}
			if !yield(i, j) {
				return
			}
		}
	}
}

// Select returns the labels at the given distinct positions, or all of them for nil.
func Select(labels *schemes.Labels, positions []int32) *schemes.Labels {
	if positions == nil {
		return labels
	}
	prefix, first, isRange := labels.Range()
	names := make([]string, len(positions))
	for i, at := range positions {
		if isRange { // At would write out every label, however few are wanted
			names[i] = prefix + strconv.Itoa(first+int(at))
		} else {
			names[i] = labels.At(int(at))
		}
	}
	selected, _ := schemes.NewLabels(names...) // some of a valid list are a valid list
	return selected
}
