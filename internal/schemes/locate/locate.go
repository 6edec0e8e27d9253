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
	return Needed(labels, nil, batches)
}

// Needed is like [Labels], but a label at a position for which unread is true need not be in any
// batch. A nil unread means that the program reads every label. Unread labels get the place of a
// label that is read, so that callers need no special case.
func Needed(labels *schemes.Labels, unread func(i int) bool, batches []schemes.Shares) ([]Place, error) {
	if len(batches) == 1 && labels.Equal(batches[0].Labels()) {
		return nil, nil
	}
	n := searchLimit(labels, unread, batches)
	places := make([]Place, n)
	found := make([]int32, n)
	for b, batch := range batches {
		for i, index := range Common(labels, batch.Labels()) {
			if i < len(places) {
				places[i] = Place{b, index}
				found[i]++
			}
		}
	}
	var placeholder Place
	for i, count := range found {
		switch {
		case unread != nil && unread(i):
			found[i] = 0
		case count == 0:
			return nil, fmt.Errorf("%w: server %d holds nothing for label %.80q", schemes.ErrMissingShare, batches[0].Server(), at(labels, i))
		case count > 1:
			return nil, fmt.Errorf("%w %.80q: it is in %d batches", schemes.ErrRepeatedLabel, at(labels, i), count)
		default:
			placeholder = places[i]
		}
	}
	for i, count := range found {
		if count == 0 {
			places[i] = placeholder
		}
	}
	return places, nil
}

// searchLimit returns how many of the labels to look for. A short encoding can stand for
// millions of labels, and the search should cost no more than the stored data. As soon as more
// labels are needed than the batches hold, one of them is certain to be missing.
func searchLimit(labels *schemes.Labels, unread func(i int) bool, batches []schemes.Shares) (n int) {
	stored := 0
	for _, batch := range batches {
		stored += batch.Labels().Len()
		if stored >= labels.Len() {
			return labels.Len()
		}
	}
	for needed := 0; n < labels.Len() && needed <= stored; n++ {
		if unread == nil || !unread(n) {
			needed++
		}
	}
	return n
}

// Common yields the positions in a and in b of each label that is in both. It iterates over the
// shorter list, so that the cost of searching many small batches grows only with their total
// size.
func Common(a, b *schemes.Labels) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		prefixA, firstA, isRangeA := a.Range()
		prefixB, firstB, isRangeB := b.Range()
		if isRangeA && isRangeB && prefixA == prefixB { // then the numbers alone tell
			end := min(firstA+a.Len(), firstB+b.Len())
			for number := max(firstA, firstB); number < end; number++ {
				if !yield(number-firstA, number-firstB) {
					return
				}
			}
			return
		}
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
	names := make([]string, len(positions))
	for i, position := range positions {
		names[i] = at(labels, int(position))
	}
	selected, _ := schemes.NewLabels(names...) // cannot fail, since they come from a valid list
	return selected
}

// at is like [schemes.Labels.At], but does not build the strings of a whole range. It is faster
// when only a few labels are needed.
func at(labels *schemes.Labels, i int) string {
	if prefix, first, ok := labels.Range(); ok {
		return prefix + strconv.Itoa(first+i)
	}
	return labels.At(i)
}

// Cover lists the positions in the runs of the given length that begin at the ascending starts.
func Cover(starts []int, length int) (positions []int32) {
	next := 0
	for _, start := range starts {
		for next = max(next, start); next < start+length; next++ {
			positions = append(positions, int32(next))
		}
	}
	return positions
}
