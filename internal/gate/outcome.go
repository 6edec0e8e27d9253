package gate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"golang.org/x/perf/benchmath"

	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/report/compare"
	"example.com/dcled/results"
)

// The two sides.
const (
	base = iota
	changed
)

var sideNames = [2]string{"the base", "the working tree"}

// The outcomes that only the gate has.
const (
	Inconclusive compare.Outcome = "inconclusive"
	OnlyNew      compare.Outcome = "not in the base"
)

// A Report is the outcome of a run.
type Report struct {
	Threshold float64
	Elapsed   time.Duration
	Rows      []*Row
}

// A Row is the outcome for one cell.
type Row struct {
	Cell    Cell
	Outcome compare.Outcome // on its time

	times   [2][]float64
	ratios  []float64 // new over base, one a round
	ratio   benchmath.Summary
	figures []*figure
}

// A figure is a count that does not depend on the clock, once a round.
type figure struct {
	unit   results.Unit
	values [2][]float64
}

func (r *Row) figure(unit results.Unit) *figure {
	i, found := slices.BinarySearchFunc(r.figures, unit, func(f *figure, u results.Unit) int { return cmp.Compare(f.unit, u) })
	if !found {
		r.figures = slices.Insert(r.figures, i, &figure{unit: unit})
	}
	return r.figures[i]
}

// judge decides once the median ratio's interval lies on one side of the
// threshold. Its lower end is too high with probability falseAlarm, and its upper
// end too low with probability miss. It assumes no distribution, and an end is
// unbounded while there are too few rounds.
func (r *Row) judge(threshold, falseAlarm, miss float64) {
	if len(r.ratios) == 0 {
		return
	}
	sample := benchmath.NewSample(slices.Clone(r.ratios), &benchmath.DefaultThresholds)
	r.ratio = benchmath.AssumeNothing.Summary(sample, 1-2*miss)
	r.ratio.Lo = benchmath.AssumeNothing.Summary(sample, 1-2*falseAlarm).Lo
	switch limit := 1 + threshold/100; {
	case r.ratio.Lo > limit:
		r.Outcome = compare.Regression
	case r.ratio.Hi < 1/limit:
		r.Outcome = compare.Improvement
	case r.ratio.Hi <= limit:
		r.Outcome = compare.Same
	}
}

// outcome allows no tolerance. Comparing ranges matters only for math/big, whose
// allocations vary with the random key; elsewhere a range is one number.
func (f *figure) outcome() compare.Outcome {
	before, after := f.values[base], f.values[changed]
	switch {
	case len(before) == 0 || len(after) == 0:
		return OnlyNew
	case slices.Min(after) > slices.Max(before):
		return compare.Regression
	case slices.Max(after) < slices.Min(before):
		return compare.Improvement
	}
	return compare.Same
}

func (r *Report) with(v compare.Outcome) []*Row {
	return slices.DeleteFunc(slices.Clone(r.Rows), func(row *Row) bool { return row.Outcome != v })
}

// Err is nil only if every cell that both builds have was judged and passed.
func (r *Report) Err() error {
	worse := len(r.with(compare.Regression))
	for _, row := range r.Rows {
		for _, f := range row.figures {
			if f.outcome() == compare.Regression {
				worse++
			}
		}
	}
	switch open := len(r.with(Inconclusive)); {
	case worse > 0:
		return fmt.Errorf("%w in %d of the figures", finding.ErrRegression, worse)
	case open > 0:
		return fmt.Errorf("inconclusive: %d of %d cells were too noisy, or too near the threshold, to judge within the budget", open, len(r.Rows))
	case len(r.with(OnlyNew)) == len(r.Rows):
		return errors.New("inconclusive: the base has none of the cells")
	}
	return nil
}
