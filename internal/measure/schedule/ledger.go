package schedule

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"
	"time"

	"example.com/dcled/results"
)

// A ledger tracks the samples and costs of the cells in one stage, and divides its budget.
type ledger struct {
	budget   time.Duration
	accounts []account
	share    time.Duration // the time that a cell of weight 1 may spend on samples
}

type account struct {
	least, most int
	weight      int
	saved       int
	// held is the samples that were not quiet. They are saved only if the cell
	// ends without enough others.
	held  []Turn
	cost  time.Duration // of one sample; 0 until known
	turns int           // the number that the last sample took
}

func (a account) taken() int { return a.saved + len(a.held) }

func newLedger(stage Stage, index int, past []Step) *ledger {
	l := &ledger{budget: stage.Budget}
	for _, cell := range stage.Cells {
		l.accounts = append(l.accounts, account{least: cell.Least, most: cell.Most, weight: max(cell.Weight, 1)})
	}
	for _, step := range past {
		if step.Stage == index && step.Cell >= 0 && step.Cell < len(l.accounts) {
			l.accounts[step.Cell].saved++
			l.accounts[step.Cell].cost = max(step.Cost, 1)
			if resume := stage.Cells[step.Cell].Resume; resume != nil {
				resume(step)
			}
		}
	}
	return l
}

// retryLimit is the cost above which a busy sample is saved at once and not taken again. Such a long
// sample is seldom quiet, and holding it back would risk losing it in an interruption.
const retryLimit = 2 * time.Second

// record counts a complete sample, and reports whether it is to be saved now.
func (l *ledger) record(cell int, t Turn) (save bool) {
	a := &l.accounts[cell]
	if len(t.Lines) == 0 {
		*a = account{held: a.held, saved: a.saved}
		return false
	}
	if a.cost = max(t.Cost, 1); !t.busy() || t.Cost > retryLimit {
		a.saved++
		return true
	}
	a.held = append(a.held, t)
	return false
}

// busySamplesToKeep returns the held samples that a finished cell needs in order to reach its least
// number, the least busy first. A cell with no saved sample keeps the better half of them, or enough
// for an interval if that is more.
func (a account) busySamplesToKeep() []Turn {
	missing := a.least - a.saved
	if a.saved == 0 {
		missing = max(a.least, min(a.most, max(len(a.held)/2, results.MinSamples)))
	}
	best := slices.SortedStableFunc(slices.Values(a.held), func(x, y Turn) int { return cmp.Compare(x.Noise, y.Noise) })
	best = best[:min(max(missing, 0), len(best))]
	// Choosing the least busy samples must not lower the time as it ran. So each kept sample reports
	// the mean over an equal part of all the held ones.
	for i := range best {
		part := a.held[i*len(a.held)/len(best) : (i+1)*len(a.held)/len(best)]
		best[i].Lines = slices.Clone(best[i].Lines)
		for j := range best[i].Lines {
			values := maps.Clone(best[i].Lines[j].Values)
			values[results.AsRan] = 0
			for _, t := range part {
				values[results.AsRan] += t.Lines[j].Values[results.AsRan] / float64(len(part))
			}
			best[i].Lines[j].Values = values
		}
	}
	return best
}

// maxAttempts bounds the samples that a cell takes, as a multiple of the number that it should have.
const maxAttempts = 4

// due returns how many more samples the cell takes if each unit of weight gets the given time.
func (a account) due(share time.Duration) int {
	quota := a.least
	if a.cost > 0 {
		quota = max(quota, int(min(share*time.Duration(a.weight)/a.cost, time.Duration(maxAttempts*a.most))))
	}
	return max(min(quota-a.taken(), a.most-a.saved), 0)
}

// maxRetryTime bounds the time that a stage without a budget spends on taking samples again.
const maxRetryTime = 10 * time.Second

func (l *ledger) reserve() time.Duration { return min(l.budget/3, 20*time.Second) }

// allot finds the largest share at which all cells together fit the time left.
// Fast cells then get all their samples, and slow ones equal parts of the rest.
//
// Set-up and the required samples may have used up the budget. Further samples then still get the
// reserve, so that even the fastest cells do not end without an interval.
func (l *ledger) allot(left time.Duration) {
	var required, owed, extra time.Duration
	for _, a := range l.accounts {
		required += time.Duration(a.least) * a.cost
		owed += time.Duration(max(a.least-a.taken(), 0)) * a.cost
		extra += time.Duration(max(a.taken()-a.least, 0)) * a.cost
	}
	if l.budget == 0 {
		left = owed + min((maxAttempts-1)*required, maxRetryTime) - extra
	} else {
		left = max(left, l.reserve()-extra)
	}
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

// nextRound returns the cells that are furthest behind. A cell with few samples
// thus sits out some rounds, and its samples are spread over the stage like any other's.
func (l *ledger) nextRound() []int {
	progress, behind, most := make([]float64, len(l.accounts)), 1.0, 1
	for i, a := range l.accounts {
		progress[i] = math.Inf(1)
		if due := a.due(l.share); due > 0 {
			progress[i] = float64(a.taken()) / float64(a.taken()+due)
			behind, most = min(behind, progress[i]), max(most, a.taken()+due)
		}
	}
	var cells []int
	for i, p := range progress {
		if p < behind+0.99/float64(most) {
			cells = append(cells, i)
		}
	}
	return cells
}

// forecast returns the time that this stage and the later ones still need. For cells that have no
// sample yet it uses the budget of their stage or, without one, the mean cost so far.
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
		left = float64(max(l.budget-spent, l.reserve())) // the shares mean nothing yet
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
