package schedule

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"
	"time"

	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A ledger tracks the samples and costs of the cells in one stage, and divides the stage's budget among them.
type ledger struct {
	budget   time.Duration
	accounts []account
	share    time.Duration // the time that a cell of weight 1 may spend on samples
	// extras says whether cells may take more samples than a confidence interval needs. They may only once no
	// cell is still due a sample for its interval.
	extras bool
	// urgent is the weight that a cell needs in order to get a turn just now; see [ledger.prioritize].
	urgent int

	// worked is the total length of the turns that timed something, not counting each cell's first sample.
	// waited is that of the turns that only looked for a quiet core.
	worked, waited time.Duration
}

// An account is the ledger's record of one cell. Its first fields are copied from the cell's [Item].
type account struct {
	least, most int
	weight      int
	precision   float64
	paired      bool

	saved   int
	dropped int       // busy samples that will not be saved
	times   []float64 // of the samples that were saved since the run started or resumed
	// spare holds the samples that were not quiet. They are saved only if the cell ends without enough quiet
	// ones.
	spare []Turn
	cost  time.Duration // of one sample; 0 until known
	turns int           // the number of turns that the last sample took
}

func (a account) taken() int { return a.saved + len(a.spare) + a.dropped }

// forInterval returns the number of samples that the cell should have before any cell gets more. That is enough
// for a confidence interval, within the cell's own limits.
func (a account) forInterval() int { return max(a.least, min(a.most, results.MinSamples)) }

func newLedger(stage Stage, index int, past []Step) *ledger {
	l := &ledger{budget: stage.Budget}
	for _, cell := range stage.Cells {
		l.accounts = append(l.accounts, account{
			least: cell.Least, most: cell.Most, weight: max(cell.Weight, 1), precision: cell.Precision, paired: cell.Paired,
		})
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
const retryLimit = 5 * time.Second

// record counts a complete sample, and says whether to save it now. A busy sample is held back as a spare, in
// the hope of a quiet one.
func (l *ledger) record(cell int, t Turn) (_ Turn, save bool) {
	a := &l.accounts[cell]
	if len(t.Lines) == 0 { // the cell does not apply, so it needs no more samples
		*a = account{spare: a.spare, saved: a.saved}
		return t, false
	}
	a.cost = max(t.Cost, 1)
	if t.busy() && t.Cost <= retryLimit {
		a.spare = append(a.spare, t)
		return t, false
	}
	a.saved++
	a.times = append(a.times, t.Lines[0].Values[results.NsPerOp])
	if a.isPrecise() {
		a.most = a.saved
	}
	// Drop the spare samples that the cell no longer needs in order to reach its least number.
	kept, needless := a.leastBusy(a.least - a.saved)
	a.spare = kept
	a.dropped += len(needless)
	return includingAsRan(t, needless), true
}

// isPrecise reports whether the cell's interval is as narrow as its Precision asks, so that it can stop early.
func (a account) isPrecise() bool {
	s := results.Summarize(a.times)
	reach := max(s.Hi-s.Median, s.Median-s.Lo)
	return a.precision > 0 && a.saved >= a.least && s.HasInterval() && reach <= a.precision*s.Median
}

// leastBusy divides the spare samples into up to count of the least busy ones, and the rest.
func (a account) leastBusy(count int) (best, rest []Turn) {
	sorted := slices.SortedStableFunc(slices.Values(a.spare), func(x, y Turn) int { return cmp.Compare(x.Noise, y.Noise) })
	count = min(max(count, 0), len(sorted))
	return sorted[:count], sorted[count:]
}

// busySamplesToKeep returns the spare samples to save when the cell ends, the least busy first.
//
// Usually those are just enough to reach the cell's least number. But a cell with no saved sample has only busy
// ones to report. It keeps the better half of them, or enough for an interval if that is more. So do paired
// cells whose quiet samples are too few to give their ratios a range.
func (a account) busySamplesToKeep() []Turn {
	missing := a.least - a.saved
	if a.saved == 0 || a.paired && a.saved < stats.LeastForRange {
		wanted := max(len(a.spare)/2, results.MinSamples)
		missing = max(missing, min(a.most-a.saved, wanted))
	}
	best, rest := a.leastBusy(missing)
	for i := range best {
		best[i] = includingAsRan(best[i], rest[i*len(rest)/len(best):(i+1)*len(rest)/len(best)])
	}
	return best
}

// includingAsRan returns t with its time as it ran, and its quiet share, replaced by the mean over itself and
// some dropped samples. Otherwise dropping busy samples would make the machine look quieter than it was.
func includingAsRan(t Turn, dropped []Turn) Turn {
	if len(dropped) == 0 {
		return t
	}
	t.Lines = slices.Clone(t.Lines)
	for j := range t.Lines {
		values := maps.Clone(t.Lines[j].Values)
		for _, unit := range []results.Unit{results.AsRan, results.QuietPercent} {
			for _, other := range dropped {
				values[unit] += other.Lines[j].Values[unit]
			}
			values[unit] /= float64(1 + len(dropped))
		}
		t.Lines[j].Values = values
	}
	return t
}

// maxAttempts bounds the samples that a cell takes, busy ones included, as a multiple of the number that it
// should have. Without a bound, a cell would go on retrying on a core that is never quiet.
const maxAttempts = 4

// due returns how many more samples the cell takes if it may spend share for each unit of its weight. Unless
// extras is set, the cell stops at the number that an interval needs.
func (a account) due(share time.Duration, extras bool) int {
	quota := a.least
	if a.cost > 0 {
		affordable := int(share * time.Duration(a.weight) / a.cost)
		quota = max(quota, min(affordable, maxAttempts*a.most))
	}
	wanted := a.forInterval()
	if extras {
		wanted = a.most
	}
	allowed := quota - a.taken()
	missing := wanted - a.saved
	return max(min(allowed, missing), 0)
}

// maxRetryTime bounds the time that a stage without a budget spends on taking samples again.
const maxRetryTime = 10 * time.Second

// reserve returns the time that samples beyond each cell's least number get even if the budget is used up.
// Without it, a slow set-up could leave the cheapest cells without an interval.
func (l *ledger) reserve() time.Duration { return min(l.budget/3, 20*time.Second) }

// countTime records the length of a cell's turn.
func (l *ledger) countTime(cell int, t Turn, length time.Duration) {
	switch {
	case t.Waited:
		l.waited += length
	case l.accounts[cell].cost > 0:
		l.worked += length
	}
}

// A stage without a budget may wait for a quiet core for waitPerWork times the cost of its samples, and
// never for longer than longestWait. Whoever can wait for longer gives it a budget.
const (
	waitPerWork = 10
	longestWait = 20 * time.Second
)

// owed returns the cost of the samples that cells must still take, whatever the budget.
func (l *ledger) owed() (owed time.Duration) {
	for _, a := range l.accounts {
		owed += time.Duration(max(a.least-a.taken(), 0)) * a.cost
	}
	return owed
}

// patience returns for how long the stage can still wait for a quiet core, given the time that is left of its
// budget. The machine may stay busy, so it keeps back enough time to give every cell an interval from busy
// samples. That time is unknown until every cell has had a sample, and until then it returns 0.
func (l *ledger) patience(left time.Duration) time.Duration {
	var required, keptBack time.Duration
	for _, a := range l.accounts {
		if a.cost == 0 && a.least > 0 {
			return 0
		}
		required += time.Duration(a.forInterval()) * a.cost
		keptBack += time.Duration(max(a.forInterval()-a.taken(), 0)) * a.cost
	}
	if l.budget > 0 {
		return max(left-keptBack, 0)
	}
	allowed := min(waitPerWork*required, longestWait)
	return max(allowed-l.waited, 0)
}

// prioritize gives the quiet moments to the cells of the greatest weight while such moments are scarce, that
// is, while the stage has waited for longer than it has worked. Shared among all cells, the moments would be
// too few for any. The favoured cells come first until they have the three samples that a range needs, or have
// used up four tries for each of those.
func (l *ledger) prioritize(patience time.Duration) {
	const enoughSamples, enoughTries = 3, 12
	l.urgent = 0
	if patience <= 0 || l.waited <= l.worked {
		return
	}
	for _, a := range l.accounts {
		if a.saved < enoughSamples && a.taken() < enoughTries && a.due(l.share, l.extras) > 0 {
			l.urgent = max(l.urgent, a.weight)
		}
	}
}

func (l *ledger) sitsOut(cell int) bool { return l.accounts[cell].weight < l.urgent }

// allot divides the time that is left, by setting l.share to the largest value at which all cells together fit
// into it. Fast cells then get all their samples, and slow ones get equal parts of the rest.
//
// Set-up and the required samples may have used up the budget. Further samples then still get the
// [ledger.reserve]. A stage without a budget gets the time for its required samples, and some more for taking
// busy ones again.
func (l *ledger) allot(left time.Duration) {
	var required, extra time.Duration
	for _, a := range l.accounts {
		required += time.Duration(a.least) * a.cost
		extra += time.Duration(max(a.taken()-a.least, 0)) * a.cost
	}
	if l.budget == 0 {
		forRetries := min((maxAttempts-1)*required, maxRetryTime)
		left = l.owed() + forRetries - extra
	} else {
		left = max(left, l.reserve()-extra)
	}
	l.extras = false
	l.share = l.largestShare(left)
	if !slices.ContainsFunc(l.accounts, func(a account) bool { return a.due(l.share, false) > 0 }) {
		l.extras = true
		l.share = l.largestShare(left)
	}
}

// largestShare finds, by binary search, the largest share at which the samples that are due fit into left.
func (l *ledger) largestShare(left time.Duration) time.Duration {
	const grain = time.Millisecond
	tooMuch := sort.Search(math.MaxInt32, func(grains int) bool {
		var total float64
		for _, a := range l.accounts {
			total += float64(a.due(time.Duration(grains)*grain, l.extras)) * float64(a.cost)
		}
		return total > float64(left)
	})
	return time.Duration(max(tooMuch-1, 0)) * grain
}

// nextRound returns the cells that get a sample in the next round: those that have taken the smallest fraction
// of their samples. A cell with few samples thus skips some rounds, and its samples are spread over the whole
// stage like any other's.
func (l *ledger) nextRound() []int {
	progress := make([]float64, len(l.accounts))
	behind := 1.0
	most := 1
	for i, a := range l.accounts {
		progress[i] = math.Inf(1)
		if due := a.due(l.share, l.extras); due > 0 && !l.sitsOut(i) {
			progress[i] = float64(a.taken()) / float64(a.taken()+due)
			behind = min(behind, progress[i])
			most = max(most, a.taken()+due)
		}
	}
	var cells []int
	for i, p := range progress {
		// One sample advances the cell with the most samples by 1/most. Take every cell that is less than that
		// ahead.
		if p < behind+0.99/float64(most) {
			cells = append(cells, i)
		}
	}
	return cells
}

// forecast returns the time that this stage and the later ones still need. For cells that have no
// sample yet it uses the budget of their stage or, without one, the mean cost so far.
func (l *ledger) forecast(spent, budgetLeft time.Duration, later []Stage) time.Duration {
	var left, costs float64
	var known, unknown int
	for _, a := range l.accounts {
		left += float64(a.due(l.share, true)) * float64(a.cost)
		costs += float64(a.cost)
		if a.cost > 0 {
			known++
		} else {
			unknown += a.least
		}
	}
	if l.worked > 0 { // the waiting goes on at the same rate, as long as there is patience
		waitPerCost := float64(l.waited) / float64(l.worked)
		left += min(left*waitPerCost, float64(l.patience(budgetLeft)))
	}
	if l.budget > 0 && budgetLeft > 0 {
		left = min(left, float64(max(budgetLeft, l.owed())))
	}
	mean := costs / float64(max(known, 1))
	if l.budget == 0 {
		left += float64(unknown) * mean
	} else if unknown > 0 {
		left = float64(max(l.budget-spent, l.reserve())) // the shares mean nothing yet
	}
	for _, stage := range later {
		left += float64(stage.Budget)
		if stage.Budget == 0 {
			for _, cell := range stage.Cells {
				left += float64(cell.Least) * mean
			}
		}
	}
	return time.Duration(min(left, math.MaxInt64/2))
}
