package schedule

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// A round takes one sample from each of some cells. Every turn gets a random position in the round, its moment,
// from 0 to 1. So the turns of one sample are spread over the whole round.
type round struct {
	book   *ledger
	random *rand.Rand
	queue  []slot // sorted so that the next turn is last
}

// A slot is the next turn of one cell.
type slot struct {
	cell   int
	moment float64
}

// newRound queues the first turn of each cell that is due. Cells that have never run come first, in the order
// of the plan, because the checked output of one operation is the input of the next.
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

// insert queues a slot, to run after any others of the same moment.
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
		// On average, this spaces the remaining turns evenly over the rest of the round.
		s.moment += (1 - s.moment) * 2 * r.random.Float64() / float64(left+1)
		r.insert(s)
	}
}
