package gate

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"example.com/dcled/field"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/gate/samecode"
	"example.com/dcled/internal/report/compare"
	"example.com/dcled/results"
)

// The two sides, as indexes into the arrays that hold something for each.
const (
	base = iota
	changed
)

// The outcomes that only the gate has.
const (
	Inconclusive compare.Outcome = "inconclusive"
	SameCode     compare.Outcome = "same code"
	Accepted     compare.Outcome = "accepted"
	OnlyNew      compare.Outcome = "not in the base"
	OnlyBase     compare.Outcome = "only in the base"
	Neither      compare.Outcome = "in neither build"
)

// A Report is the outcome of a run.
type Report struct {
	Elapsed time.Duration
	Rows    []*Row

	builds  [2]Build
	warning string
}

// A Row is the outcome for one cell.
type Row struct {
	Cell    Cell
	Outcome compare.Outcome // the verdict on its time
	Why     string          // why a build lacks the cell, if one does
	Ratio   Interval        // new over base

	// Detectable is the least ratio that would have been judged a regression, had the rounds scattered as they
	// did. The report calls it "could see".
	Detectable float64

	accepted Acceptances // those that match the cell
	// sameCode means that both builds run the same code for the cell. If they do not, differences says
	// where, as far as that is known.
	sameCode    bool
	differences []samecode.Difference

	rounds []round
	wants  [2]*field.Elem // each side's plaintext result; see [worker.Request.Want]
}

// oneSided reports whether the cell is missing from one build or from both, so that there is nothing to
// compare.
func (r *Row) oneSided() bool {
	return r.Outcome == OnlyNew || r.Outcome == OnlyBase || r.Outcome == Neither
}

// isClear reports whether the code is the same, and the timing gives no reason to doubt that.
func (r *Row) isClear() bool {
	return r.Outcome == SameCode && r.Ratio.Center <= r.accepted.limit(r.Cell)
}

// judge gives a verdict once the interval lies on one side of the threshold. cells is the number of cells in
// the run. Any of them could raise a false alarm, so a regression must pass a second test: the interval,
// widened to allow for that number, must lie wholly above 1.
func (r *Row) judge(cells int) {
	if len(r.rounds) == 0 {
		return
	}
	r.Ratio = estimate(r.rounds)
	usual := 1 + r.Cell.Threshold/100
	limit := r.accepted.limit(r.Cell)
	margin := r.Ratio.Center / r.Ratio.Lo
	r.Detectable = max(limit*margin, math.Pow(margin, deviations(perLook()/float64(cells))/deviations(perLook())))
	switch {
	case r.Ratio.Center > r.Detectable:
		r.Outcome = compare.Regression
	case r.sameCode && (r.Ratio.Center <= limit || r.Ratio.Lo > 0 && r.Ratio.Lo <= 1):
		// A cell with the same code passes without a narrow interval. But if it looks slower, its interval must
		// include a ratio of 1.
		r.Outcome = SameCode
	case r.Ratio.Hi < 1/usual:
		r.Outcome = compare.Improvement
	case r.Ratio.Hi <= usual:
		r.Outcome = compare.Same
	case r.Ratio.Hi <= limit:
		r.Outcome = Accepted
	default:
		r.Outcome = Inconclusive
	}
}

// An exactCount is a number that does not depend on the clock, such as allocations or bytes. It
// holds the value from each round that took it.
type exactCount struct {
	unit   results.Unit
	values [2][]float64
}

// counts returns the exact counts that both sides have.
func (r *Row) counts() (all []exactCount) {
	if len(r.rounds) == 0 {
		return nil
	}
	for _, unit := range slices.Sorted(maps.Keys(r.rounds[0].exact[base])) {
		c := exactCount{unit: unit}
		for _, round := range r.rounds {
			for side, values := range round.exact {
				if v, ok := values[unit]; ok {
					c.values[side] = append(c.values[side], v)
				}
			}
		}
		if len(c.values[changed]) > 0 {
			all = append(all, c)
		}
	}
	return all
}

func (r *Row) changedCounts() []exactCount {
	return slices.DeleteFunc(r.counts(), func(c exactCount) bool { return c.outcome() == compare.Same })
}

// outcome compares the two sides' counts, with no tolerance. One side is worse only if all its values exceed
// all of the other's. That matters only for math/big, whose allocations vary with the random key; elsewhere all
// of a side's values are equal.
func (c exactCount) outcome() compare.Outcome {
	switch before, after := c.values[base], c.values[changed]; {
	case slices.Min(after) > slices.Max(before):
		return compare.Regression
	case slices.Max(after) < slices.Min(before):
		return compare.Improvement
	}
	return compare.Same
}

func (r *Row) countOutcome(c exactCount) compare.Outcome {
	if c.outcome() == compare.Regression && len(r.accepted) > 0 {
		return Accepted
	}
	return c.outcome()
}

// gone names the cells that only the base has, unless that was accepted.
func (r *Report) gone() (names []string) {
	for _, row := range r.with(OnlyBase) {
		if len(row.accepted) == 0 {
			names = append(names, row.Cell.Name())
		}
	}
	return names
}

func (r *Report) with(v compare.Outcome) []*Row {
	return slices.DeleteFunc(slices.Clone(r.Rows), func(row *Row) bool { return row.Outcome != v })
}

// Err is nil only if no cell is gone, and every cell that both builds have was judged and passed.
// What was accepted passes.
func (r *Report) Err() error {
	worse := len(r.with(compare.Regression))
	for _, row := range r.Rows {
		for _, c := range row.changedCounts() {
			if row.countOutcome(c) == compare.Regression {
				worse++
			}
		}
	}
	if gone := len(r.gone()); gone > 0 {
		return fmt.Errorf("%w: %d of %d cells are gone, and %d of the times and counts are worse", finding.ErrRegression, gone, len(r.Rows), worse)
	}
	if worse > 0 {
		return fmt.Errorf("%w in %d of the times and counts", finding.ErrRegression, worse)
	}
	return r.unjudged()
}

func (r *Report) unjudged() error {
	if open := len(r.with(Inconclusive)); open > 0 {
		return fmt.Errorf("%w: %d of %d cells were too noisy, or too near the threshold, to judge within the budget", finding.ErrNoisy, open, len(r.Rows))
	}
	if !slices.ContainsFunc(r.Rows, func(row *Row) bool { return !row.oneSided() || row.Outcome == OnlyBase }) {
		return errors.New("the builds have none of the cells in common")
	}
	return nil
}
