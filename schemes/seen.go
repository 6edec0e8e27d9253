package schemes

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// seen is a set of labels that stores consecutive numbers as ranges. It reads the digits at the
// end of a label as a number, so that "q110" is found whichever prefix it was made with.
//
// For each page it lists, ascending, the offsets at which runs of labels begin and end.
type seen map[page][]int32

// A page is a group of labels that differ only in the low bits of their number. Its limited size
// bounds the work of adding one label, in whatever order labels come.
type page struct {
	head   string // the text before the number
	digits int    // the length of the number, which tells "x07" from "x7"
	start  uint64 // a multiple of pageSize
}

const (
	pageSize  = 1 << 16
	maxDigits = 19 // enough for any int, and few enough to fit a uint64
)

// A run is the labels of a page from offset lo to offset hi-1.
type run struct {
	page
	lo, hi int32
}

// find returns one of the labels that is in the set, if there is any.
func (s seen) find(labels *Labels) (label string, found bool) {
	for r := range runs(labels) {
		edges := s[r.page]
		passed, _ := slices.BinarySearch(edges, r.lo+1)
		if passed%2 == 1 { // the run begins inside another
			return r.label(r.lo), true
		}
		if passed < len(edges) && edges[passed] < r.hi {
			return r.label(edges[passed]), true
		}
	}
	return "", false
}

// toggle adds the labels to the set or removes them from it. Either none of them or all of them
// must be in the set. Where one run ends and another begins, the two offsets cancel, which joins
// the runs.
func (s seen) toggle(labels *Labels) {
	for r := range runs(labels) {
		edges := s[r.page]
		for _, edge := range [...]int32{r.lo, r.hi} {
			if i, found := slices.BinarySearch(edges, edge); found {
				edges = slices.Delete(edges, i, i+1)
			} else {
				edges = slices.Insert(edges, i, edge)
			}
		}
		if len(edges) == 0 {
			delete(s, r.page)
			continue
		}
		r.head = strings.Clone(r.head) // or it would keep the text of a whole batch alive
		s[r.page] = edges
	}
}

// runs splits the labels into runs, without building the strings of a range.
func runs(l *Labels) iter.Seq[run] {
	return func(yield func(run) bool) {
		for i := 0; i < l.Len(); {
			var r run
			if l.numbered {
				number := l.first + i
				r = runFrom(l.prefix+strconv.Itoa(number), min(uint64(l.count-i), untilLonger(uint64(number))))
			} else {
				r = runFrom(l.list[i], 1)
			}
			if i += int(r.hi - r.lo); !yield(r) {
				return
			}
		}
	}
}

// untilLonger returns how many numbers from n on have as many digits as n.
func untilLonger(n uint64) uint64 {
	longer := uint64(10)
	for longer <= n {
		longer *= 10
	}
	return longer - n
}

// runFrom returns the run of count labels from the given one on, or as many as are on its page.
func runFrom(label string, count uint64) run {
	digits := min(len(label)-len(strings.TrimRight(label, "0123456789")), maxDigits)
	head, number := label[:len(label)-digits], uint64(0)
	for _, digit := range label[len(head):] {
		number = 10*number + uint64(digit-'0')
	}
	lo := number % pageSize
	return run{page{head, digits, number - lo}, int32(lo), int32(min(lo+count, pageSize))}
}

func (p page) label(offset int32) string {
	if p.digits == 0 {
		return p.head
	}
	return fmt.Sprintf("%s%0*d", p.head, p.digits, p.start+uint64(offset))
}
