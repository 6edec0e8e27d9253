package schemes

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"sync"

	"example.com/dcled/internal/schemes/labelrun"
)

// UsedLabels is a client's record of the labels that it has encrypted under. The built-in clients
// embed one, and [GuardLabels] gives one to any other. A client that embeds one is trusted
// to call Claim in its Encrypt. The zero value suits a new key.
//
// Labels from [FreshLabels] take no memory, and a million with consecutive numbers take a few
// kilobytes. Any other label takes its length and about 100 bytes.
type UsedLabels struct {
	// Unknown is for a decoded key, which may have been used elsewhere. Only fresh labels are safe with it.
	Unknown bool

	mu   sync.Mutex
	seen seen
}

// A selfGuarding client embeds UsedLabels.
type selfGuarding interface{ record() *UsedLabels }

func (u *UsedLabels) record() *UsedLabels { return u }

// Claim records that the labels are being used. If one of them may have been used before, it records
// none, and returns an error that wraps [ErrRepeatedLabel]. It is safe for concurrent use.
func (u *UsedLabels) Claim(labels *Labels) error {
	_, err := u.claim(labels)
	return err
}

// claim also reports whether the labels were fresh.
func (u *UsedLabels) claim(labels *Labels) (fresh bool, _ error) {
	if labels == nil || labels.unchecked {
		return false, nil
	}
	if labels.unspent != nil && labels.unspent.Swap(false) {
		return true, nil
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	for run := range labelrun.All(labels) {
		// Another copy of this key may have used them, so no record would tell.
		if looksFresh(run.Head) {
			return false, fmt.Errorf("%w %.80q: fresh labels serve for one Encrypt, as FreshLabels returned them", ErrRepeatedLabel, run.Label(run.First))
		}
		if u.Unknown {
			return false, fmt.Errorf("possibly a %w %.80q: a decoded key cannot know which labels it has used, so it needs schemes.FreshLabels",
				ErrRepeatedLabel, run.Label(run.First))
		}
		if number, found := u.seen.find(run); found {
			return false, fmt.Errorf("%w %.80q: this client has used it before", ErrRepeatedLabel, run.Label(number))
		}
	}
	u.toggle(labels)
	return false, nil
}

// Count returns how many of the labels are in the record. Fresh labels never are.
func (u *UsedLabels) Count(labels *Labels) (count int) {
	u.mu.Lock()
	defer u.mu.Unlock()
	for run := range labelrun.All(labels) {
		for p, wanted := range pages(run) {
			for used := range slices.Chunk(u.seen[p], 2) {
				count += int(max(min(used[1], wanted.hi)-max(used[0], wanted.lo), 0))
			}
		}
	}
	return count
}

// release takes back the claim of labels that were not fresh.
func (u *UsedLabels) release(labels *Labels) {
	if labels == nil || labels.unchecked {
		return
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	u.toggle(labels)
}

func (u *UsedLabels) toggle(labels *Labels) {
	if u.seen == nil {
		u.seen = seen{}
	}
	for run := range labelrun.All(labels) {
		u.seen.toggle(run)
	}
}

// seen is a set of labels. For each page it lists, ascending, the offsets at which runs of labels
// begin and end.
type seen map[page][]int32

// A page is a group of labels that differ only in the low bits of their number. Its limited size
// bounds the work of adding one label, in whatever order labels come.
type page struct {
	head  string
	start int64 // a multiple of pageSize
}

const pageSize = 1 << 16

// A span is the offsets lo to hi-1 of a page.
type span struct{ lo, hi int32 }

// pages cuts a run at the ends of pages.
func pages(run labelrun.Run) iter.Seq2[page, span] {
	return func(yield func(page, span) bool) {
		for run.Count > 0 {
			lo := run.First & (pageSize - 1)
			count := min(run.Count, pageSize-lo)
			if !yield(page{run.Head, run.First - lo}, span{int32(lo), int32(lo + count)}) {
				return
			}
			run.First += count
			run.Count -= count
		}
	}
}

// find returns the number of the run's first label that is in the set, if there is any.
func (s seen) find(run labelrun.Run) (number int64, found bool) {
	for p, wanted := range pages(run) {
		edges := s[p]
		passed, _ := slices.BinarySearch(edges, wanted.lo+1)
		if passed%2 == 1 { // the run begins inside another
			return p.start + int64(wanted.lo), true
		}
		if passed < len(edges) && edges[passed] < wanted.hi {
			return p.start + int64(edges[passed]), true
		}
	}
	return 0, false
}

// toggle adds a run to the set or removes it. Either none of its labels or all of them must be in
// the set. Where one run ends and another begins, the two offsets cancel, which joins the runs.
func (s seen) toggle(run labelrun.Run) {
	run.Head = strings.Clone(run.Head) // or it would keep the text of a whole batch alive
	for p, own := range pages(run) {
		edges := s[p]
		for _, edge := range [...]int32{own.lo, own.hi} {
			if i, found := slices.BinarySearch(edges, edge); found {
				edges = slices.Delete(edges, i, i+1)
			} else {
				edges = slices.Insert(edges, i, edge)
			}
		}
		s[p] = edges
		if len(edges) == 0 {
			delete(s, p)
		}
	}
}
