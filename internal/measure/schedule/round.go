package schedule

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// A round takes one sample of each of some cells. Every turn gets a random moment
// from 0 to 1, so the turns of one sample are spread over the whole round.
type round struct {
	book   *ledger
	random *rand.Rand
	queue  []slot // sorted so that the next turn is last
}

type slot struct {
	cell   int
	moment float64
}

// newRound puts the cells that have never run first, in the order of the plan, because the checked
// output of one operation is the input of the next.
func newRound(book *ledger, random *rand.Rand) *round {
	r := &round{book: book, random: random}
	for _, i := range book.nextRound() {
		s := slot{cell: i}
		a := &book.accounts[i]
		if a.turns > 0 {
			s.moment = random.Float64() / float64(a.turns)
		}
		a.turns = 0
		r.insert(s)
	}
	return r
}

func (r *round) Len() int { return len(r.queue) }

// insert puts a slot behind those of the same moment.
func (r *round) insert(s slot) {
	at, _ := slices.BinarySearchFunc(r.queue, s, func(a, b slot) int { return cmp.Compare(b.moment, a.moment) })
	r.queue = slices.Insert(r.queue, at, s)
}

// next returns the cell whose turn it is.
func (r *round) next() int { return r.queue[len(r.queue)-1].cell }

// took ends the current turn. If the sample needs further turns, it queues the next one.
func (r *round) took(left int) {
	s := r.queue[len(r.queue)-1]
	r.queue = r.queue[:len(r.queue)-1]
	r.book.accounts[s.cell].turns++
	if left > 0 {
		s.moment += (1 - s.moment) * 2 * r.random.Float64() / float64(left+1)
		r.insert(s)
	}
}
