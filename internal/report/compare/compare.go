// Package compare judges whether the benchmarks of one file are worse than
// those of another. It takes any output in Go's benchmark format.
package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"golang.org/x/perf/benchmath"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/results"
)

// alpha is the p-value under which a difference counts as real. It is below
// the customary 0.05 because a file holds many benchmarks.
const alpha = 0.01

// The units that are judged. Less is better in all of them; throughputs only
// repeat a time, and the direction of other units is unknown.
var (
	noisyUnits = []results.Unit{results.NsPerOp, results.P99, "B/op", results.WireBytes}
	exactUnits = []results.Unit{results.AllocsPerOp, results.ShareBytes, results.KeyBytes, results.AnswerBytes, results.ProgramBytes}
)

// An Outcome says how a figure changed. The gate uses the same words.
type Outcome string

// The outcomes.
const (
	Same        Outcome = "ok"
	Improvement Outcome = "improved"
	Regression  Outcome = "REGRESSION"
	TooNoisy    Outcome = "too noisy"
	TooFew      Outcome = "too few samples"
)

// A Row compares one benchmark in one unit.
type Row struct {
	Name     string
	Unit     results.Unit
	Old, New results.Summary
	P        float64 // NaN if no test was run
	Outcome  Outcome
	AsRan    bool   // the times are not the quiet ones, which one side lacks
	place    string // the file and line of the side with fewer samples
}

// A Comparison is the outcome for two files.
type Comparison struct {
	Threshold        float64 // percent
	Rows             []Row
	OnlyOld, OnlyNew []string
	Warnings         []string
}

// Logs compares two files. A median may worsen by threshold percent.
func Logs(before, after *benchlog.Log, threshold float64) (*Comparison, error) {
	if !(threshold >= 0) || math.IsInf(threshold, 0) {
		return nil, fmt.Errorf("the threshold must be a percentage of 0 or more, not %v", threshold)
	}
	for _, log := range []*benchlog.Log{before, after} {
		if len(log.Records) == 0 {
			return nil, fmt.Errorf("%s: no benchmark results", log.Name)
		}
	}
	a, b, warnings := pair(before, after)
	c := &Comparison{Threshold: threshold, OnlyOld: a.without(b), OnlyNew: b.without(a), Warnings: warnings}
	for _, unit := range slices.Concat(noisyUnits, exactUnits) {
		for _, name := range a.names {
			x, y := a.benchmarks[name], b.benchmarks[name]
			if len(x.values[unit]) == 0 || len(y.values[unit]) == 0 {
				continue
			}
			before, after, asRan := sameFooting(unit, x, y)
			row := judge(unit, before, after, threshold)
			row.AsRan = asRan
			row.Name, row.place = name, x.place
			if row.New.Count < row.Old.Count {
				row.place = y.place
			}
			c.Rows = append(c.Rows, row)
		}
	}
	if len(c.Rows) == 0 {
		return nil, fmt.Errorf("nothing in common: no benchmark has a unit to judge in both files; the first are %q at %s and %q at %s",
			a.names[0], a.benchmarks[a.names[0]].place, b.names[0], b.benchmarks[b.names[0]].place)
	}
	judged := map[string]bool{}
	for _, row := range c.Rows {
		judged[row.Name] = true
	}
	for _, name := range a.names {
		if y, shared := b.benchmarks[name]; shared && !judged[name] {
			c.Warnings = append(c.Warnings, fmt.Sprintf("%s: %q has no unit to judge in both files", y.place, name))
		}
	}
	return c, nil
}

// sameFooting returns the values to compare. Times are the quiet ones only if both
// sides have those, or else a busy machine would pass for a slower program.
func sameFooting(unit results.Unit, x, y benchmark) (before, after []float64, asRan bool) {
	before, after = x.values[unit], y.values[unit]
	if unit != results.NsPerOp || x.quiet() && y.quiet() {
		return before, after, false
	}
	if ran := x.values[results.AsRan]; len(ran) > 0 {
		before, asRan = ran, true
	}
	if ran := y.values[results.AsRan]; len(ran) > 0 {
		after, asRan = ran, true
	}
	return before, after, asRan
}

func judge(unit results.Unit, before, after []float64, threshold float64) Row {
	row := Row{Unit: unit, Old: results.Summarize(before), New: results.Summarize(after), P: math.NaN(), Outcome: Same}
	constant := func(v []float64) bool { return slices.Min(v) == slices.Max(v) }
	switch enough := row.Old.HasInterval() && row.New.HasInterval(); {
	case slices.Contains(exactUnits, unit) && constant(before) && constant(after) && (enough || unit != results.AllocsPerOp):
		row.Outcome = []Outcome{Improvement, Same, Regression}[cmp.Compare(row.New.Median, row.Old.Median)+1]
		return row
	case !enough:
		row.Outcome = TooFew
		return row
	}
	sample := func(v []float64) *benchmath.Sample {
		return benchmath.NewSample(slices.Clone(v), &benchmath.DefaultThresholds)
	}
	row.P = benchmath.AssumeNothing.Compare(sample(before), sample(after)).P
	switch change, allowed := (row.New.Median-row.Old.Median)*100, row.Old.Median*threshold; {
	case change > allowed && row.P < alpha:
		row.Outcome = Regression
	case change > allowed:
		row.Outcome = TooNoisy
	case -change > allowed && row.P < alpha:
		row.Outcome = Improvement
	}
	return row
}

// Err is nil only if every row was judged and none is a regression. A
// regression comes before a row that could not be judged.
func (c *Comparison) Err() error {
	if rows := c.with(Regression); len(rows) > 0 {
		return fmt.Errorf("%w in %d of %d figures, first in %q", finding.ErrRegression, len(rows), len(c.Rows), rows[0].Name)
	}
	if rows := c.with(TooFew); len(rows) > 0 {
		r := rows[0]
		return fmt.Errorf("%s: too few samples to judge %q: %d, and %d are needed on each side (%d of %d figures have too few)",
			r.place, r.Name, min(r.Old.Count, r.New.Count), results.MinSamples, len(rows), len(c.Rows))
	}
	if rows := c.with(TooNoisy); len(rows) > 0 {
		return fmt.Errorf("%s: too noisy to judge %q: its median is worse, but the samples overlap; take more (%d of %d figures are too noisy)",
			rows[0].place, rows[0].Name, len(rows), len(c.Rows))
	}
	return nil
}

func (c *Comparison) with(v Outcome) []Row {
	return slices.DeleteFunc(slices.Clone(c.Rows), func(r Row) bool { return r.Outcome != v })
}
