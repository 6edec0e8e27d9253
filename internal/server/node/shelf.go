package node

import (
	"fmt"
	"slices"

	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/schemes"
)

// smallBatch is the size up to which a batch is indexed by each of its labels. A client that
// encrypts one message at a time has as many batches as labels, and without the index even a small
// program would have to search them all.
const smallBatch = 8

// A shelf is a server's batches. The zero value is empty.
type shelf struct {
	all   []schemes.Shares
	large []int            // positions in all
	small map[string][]int // by label
}

func (s *shelf) add(batch schemes.Shares) {
	at := len(s.all)
	labels := batch.Labels()
	s.all = append(s.all, batch)
	if labels.Len() > smallBatch {
		s.large = append(s.large, at)
		return
	}
	if s.small == nil {
		s.small = map[string][]int{}
	}
	for i := range labels.Len() {
		s.small[labels.At(i)] = append(s.small[labels.At(i)], at)
	}
}

// holding returns the batches that have exactly these labels or, if there are none, all batches
// that have any of them.
func (s *shelf) holding(labels *schemes.Labels) (batches []schemes.Shares, err error) {
	var small []int
	if labels.Len() <= len(s.small) {
		for i := range labels.Len() {
			small = append(small, s.small[labels.At(i)]...)
		}
	} else {
		for label, positions := range s.small {
			if _, ok := labels.Index(label); ok {
				small = append(small, positions...)
			}
		}
	}
	slices.Sort(small)
	small = slices.Compact(small)
	for _, at := range slices.Concat(small, s.large) {
		if s.all[at].Labels().Equal(labels) {
			batches = append(batches, s.all[at])
		}
	}
	if batches != nil {
		return batches, nil
	}
	for _, at := range small {
		batches = append(batches, s.all[at])
	}
	for _, at := range s.large {
		for range locate.Common(labels, s.all[at].Labels()) {
			batches = append(batches, s.all[at])
			break
		}
	}
	if batches == nil {
		return nil, fmt.Errorf("%w: none of the program's labels was uploaded", schemes.ErrMissingShare)
	}
	return batches, nil
}
