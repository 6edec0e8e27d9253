package schedule

import (
	"math"
	"sort"
	"time"
)

// A ledger keeps the accounts of one stage.
type ledger struct {
	budget   time.Duration
	accounts []account
	share    time.Duration // that any one cell may spend on samples
}

type account struct {
	least, most, taken int
	cost               time.Duration // of one sample; 0 until known
}

func newLedger(stage Stage, index int, past []Step) *ledger {
	l := &ledger{budget: stage.Budget}
	for _, cell := range stage.Cells {
		l.accounts = append(l.accounts, account{least: cell.Least, most: cell.Most})
	}
	for _, step := range past {
		if step.Stage == index && step.Cell >= 0 && step.Cell < len(l.accounts) {
			l.record(step.Cell, step.Cost)
		}
	}
	return l
}

func (l *ledger) record(cell int, cost time.Duration) {
	l.accounts[cell].taken++
	l.accounts[cell].cost = max(cost, 1)
}

func (l *ledger) drop(cell int) { l.accounts[cell] = account{} }

// due returns how many more samples fit a share.
func (a account) due(share time.Duration) int {
	quota := a.least
	if a.cost > 0 {
		quota = max(quota, int(min(share/a.cost, time.Duration(a.most))))
	}
	return max(quota-a.taken, 0)
}

// allot finds the largest share at which all cells together fit the time left.
// Cheap cells then get all their samples, and dear ones split the rest evenly.
//
// Set-up and first samples may have used all the time. Further samples then get a
// third of the budget all the same, or a nanosecond cell would have no interval.
func (l *ledger) allot(left time.Duration) {
	reserve := l.budget / 3
	for _, a := range l.accounts {
		reserve -= time.Duration(max(a.taken-a.least, 0)) * a.cost
	}
	left = max(left, reserve)

	const grain = time.Millisecond
	tooMuch := sort.Search(math.MaxInt32, func(grains int) bool {
		var total float64
		for _, a := range l.accounts {
			total += float64(a.due(time.Duration(grains)*grain)) * float64(a.cost)
		}
		return total > float64(left)
	})
	l.share = time.Duration(max(tooMuch-1, 0)) * grain
}

// nextRound returns those of the cells with samples due that have the fewest, so
// that a resumed run first completes the round that it was in.
func (l *ledger) nextRound() []int {
	var round []int
	fewest := math.MaxInt
	for i, a := range l.accounts {
		if a.due(l.share) == 0 || a.taken > fewest {
			continue
		}
		if a.taken < fewest {
			round, fewest = nil, a.taken
		}
		round = append(round, i)
	}
	return round
}

// forecast returns the time that this stage and the later ones still need. Cells
// not yet sampled go by their stage's budget or, without one, by the mean cost.
func (l *ledger) forecast(spent time.Duration, later []Stage) time.Duration {
	var left, costs float64
	var known, unknown int
	for _, a := range l.accounts {
		left += float64(a.due(l.share)) * float64(a.cost)
		if costs += float64(a.cost); a.cost > 0 {
			known++
		} else {
			unknown += a.least
		}
	}
	mean := costs / float64(max(known, 1))
	if l.budget == 0 {
		left += float64(unknown) * mean
	} else if unknown > 0 {
		left = float64(max(l.budget-spent, l.budget/3)) // the shares mean nothing yet
	}
	for _, stage := range later {
		if left += float64(stage.Budget); stage.Budget == 0 {
			for _, cell := range stage.Cells {
				left += float64(cell.Least) * mean
			}
		}
	}
	return time.Duration(min(left, math.MaxInt64/2))
}
