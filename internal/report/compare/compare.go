// Package compare judges whether the benchmarks of one file are worse than those of another. It takes any
// output in Go's benchmark format.
//
// [Logs] finds out which way each unit is better (units.go), and matches the benchmarks of the two files by
// name (pair.go). It then judges each benchmark in each unit, which gives a [Row]. A time is a regression if
// its median has worsened by more than the threshold, and the Mann-Whitney U test says that this is no chance.
// An exact count, such as a size, is one if it has grown at all. [Comparison.Err] gives the overall verdict,
// and [Comparison.Text] the tables.
package compare

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"golang.org/x/perf/benchmath"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// alpha is the p-value under which a difference counts as real. It is below
// the customary 0.05 because a file holds many benchmarks.
const alpha = 0.01

// An Outcome says how a number changed. The gate uses the same words.
type Outcome string

// The outcomes.
const (
	Same        Outcome = "ok"
	Improvement Outcome = "improved"
	Regression  Outcome = "REGRESSION"
	TooNoisy    Outcome = "too noisy"
	TooFew      Outcome = "too few samples"
	OneSided    Outcome = "in one file only"
)

// A Row compares one benchmark in one unit.
type Row struct {
	Name     string
	Unit     results.Unit
	Old, New results.Summary
	P        float64 // NaN if no test was run
	Outcome  Outcome
	AsRan    bool   // the times include busy moments, because one side has no quiet time
	place    string // the file and line of the side with fewer samples
}

// A Comparison is the outcome for two files.
type Comparison struct {
	Threshold        float64 // percent
	Rows             []Row
	OnlyOld, OnlyNew []string
	Warnings         []string
	Failures         []string // of either run
}

// Options say how to compare.
type Options struct {
	Threshold float64        // how much a median may worsen, in percent
	Filter    *regexp.Regexp // on names, in full or as [ShortName] gives them; nil keeps all
}

// CheckThreshold refuses a value that [Options.Threshold] cannot have.
func CheckThreshold(percent float64) error {
	if !(percent >= 0) || math.IsInf(percent, 0) {
		return fmt.Errorf("the threshold must be a percentage of 0 or more, not %v", percent)
	}
	return nil
}

// Logs compares two files.
func Logs(before, after *benchlog.Log, o Options) (*Comparison, error) {
	if err := CheckThreshold(o.Threshold); err != nil {
		return nil, err
	}
	c := &Comparison{Threshold: o.Threshold, Failures: slices.Concat(after.Failures, before.Failures)}
	before, after = withCommonTimes(before), withCommonTimes(after)
	units := directions(before, after)
	// If a run broke, report that instead, since it explains why something is missing.
	refuse := func(err error) (*Comparison, error) { return nil, cmp.Or(c.broken(), err) }
	for _, log := range []*benchlog.Log{before, after} {
		if len(log.Records) == 0 {
			return refuse(fmt.Errorf("%s: no benchmark results", log.Name))
		}
		if err := checkValues(log, units); err != nil {
			return nil, err
		}
	}
	a, b, warnings := pair(before, after)
	c.Warnings = warnings
	c.checkEnd(after, b, a)
	c.checkEnd(before, a, b)
	a, b = a.filter(o.Filter), b.filter(o.Filter)
	if len(a.names) == 0 {
		return refuse(fmt.Errorf("the filter %q matches no benchmark in the old file", o.Filter))
	}
	c.OnlyOld, c.OnlyNew = a.without(b), b.without(a)
	for _, unit := range inOrder(units) {
		c.addUnit(unit, units[unit], a, b)
	}
	if len(c.Rows) == len(c.with(OneSided)) && len(c.OnlyOld) == 0 {
		return refuse(fmt.Errorf("nothing in common: no benchmark has a unit to judge in both files; the first are %q at %s and %q at %s",
			a.names[0], a.benchmarks[a.names[0]].place, b.names[0], b.benchmarks[b.names[0]].place))
	}
	return c, nil
}

// checkEnd warns of skipped benchmarks, and of a run that lacks the closing PASS or ok of go test. If such a
// run also has fewer samples than the other file, it counts as cut short.
func (c *Comparison) checkEnd(log *benchlog.Log, own, other side) {
	for _, name := range slices.Compact(slices.Clone(log.Skipped)) {
		c.Warnings = append(c.Warnings, fmt.Sprintf("%s: %q was skipped", log.Name, name))
	}
	if !log.Unclosed || len(log.Failures) > 0 {
		return
	}
	i := slices.IndexFunc(other.names, func(name string) bool { return len(own.benchmarks[name].Lines) < len(other.benchmarks[name].Lines) })
	if i < 0 {
		c.Warnings = append(c.Warnings, log.Name+": a run of go test has no closing PASS or ok, so it may have been cut short")
		return
	}
	name := other.names[i]
	c.Failures = append(c.Failures, fmt.Sprintf("%s: cut short: it has no closing PASS or ok, and %d samples of %q where the other file has %d",
		log.Name, len(own.benchmarks[name].Lines), name, len(other.benchmarks[name].Lines)))
}

// addUnit adds a row for each benchmark that both files have, if either has it in this unit.
func (c *Comparison) addUnit(unit results.Unit, d direction, a, b side) {
	var oneSided, seen []string
	for _, name := range a.names {
		x := a.benchmarks[name]
		y, shared := b.benchmarks[name]
		if !shared || len(x.Column(unit))+len(y.Column(unit)) == 0 {
			continue
		}
		seen = append(seen, name)
		if !d.judged() {
			continue
		}
		was, is := stats.LikeForLike(x.Value(unit, a.level), y.Value(unit, b.level))
		row := judge(unit, d, figure{was, x.Samples(unit, was)}, figure{is, y.Samples(unit, is)}, c.Threshold)
		row.Name = name
		row.place = x.place
		if row.New.Count < row.Old.Count {
			row.place = y.place
		}
		c.Rows = append(c.Rows, row)
		if row.Outcome == OneSided {
			oneSided = append(oneSided, name)
		}
	}
	if len(oneSided) > 0 {
		c.Warnings = append(c.Warnings, fmt.Sprintf("%q is in one file only, and not judged, for %s", unit, some(oneSided)))
	}
	if d == unknown && len(seen) > 0 {
		c.Warnings = append(c.Warnings, fmt.Sprintf("%q is not judged for %s; a line such as %q in either file would say which way is better",
			unit, some(seen), "Unit "+unit+" better=lower"))
	}
}

func some(names []string) string {
	if len(names) == 1 {
		return strconv.Quote(names[0])
	}
	return fmt.Sprintf("%q and %d more", names[0], len(names)-1)
}

// A figure is the value of one side, with the samples behind it.
type figure struct {
	stats.Value
	samples []float64
}

func judge(unit results.Unit, d direction, was, is figure, threshold float64) Row {
	row := Row{Unit: unit, Old: was.Summary, New: is.Summary, P: math.NaN(), Outcome: Same}
	row.AsRan = was.Noise == stats.Busy || is.Noise == stats.Busy
	before, after := was.samples, is.samples
	constant := func(v []float64) bool { return slices.Min(v) == slices.Max(v) }
	if len(before) == 0 || len(after) == 0 {
		row.Outcome = OneSided
		return row
	}
	enough := row.Old.HasInterval() && row.New.HasInterval()
	isExact := slices.Contains(exactUnits, unit) && d == lowerIsBetter && constant(before) && constant(after)
	if unit == results.AllocsPerOp && !enough { // a few counts may agree by chance
		isExact = false
	}
	if isExact {
		row.Outcome = exactOutcome(row.Old.Median, row.New.Median)
		return row
	}
	if !enough {
		row.Outcome = TooFew
		return row
	}
	sample := func(v []float64) *benchmath.Sample {
		return benchmath.NewSample(slices.Clone(v), &benchmath.DefaultThresholds)
	}
	row.P = benchmath.AssumeNothing.Compare(sample(before), sample(after)).P
	change := (row.New.Median - row.Old.Median) * 100
	allowed := row.Old.Median * threshold
	// Judge a rate by its inverse, the time per item. A rate can never drop by over 100%, so it could not
	// exceed such a threshold.
	if d == higherIsBetter {
		change = -change
		allowed = row.New.Median * threshold
	}
	switch {
	case change > allowed && row.P < alpha:
		row.Outcome = Regression
	case change > allowed:
		row.Outcome = TooNoisy
	case -change > allowed && row.P < alpha:
		row.Outcome = Improvement
	}
	return row
}

// exactOutcome judges a count that has no noise, where any rise is a regression.
func exactOutcome(before, after float64) Outcome {
	switch {
	case after > before:
		return Regression
	case after < before:
		return Improvement
	}
	return Same
}

// Err is nil only if both runs are whole, no benchmark is gone, and every number that both have was judged
// and is no regression. A regression comes before all else.
func (c *Comparison) Err() error {
	if rows := c.with(Regression); len(rows) > 0 {
		return fmt.Errorf("%w in %d of %d numbers, first in %q", finding.ErrRegression, len(rows), len(c.Rows), rows[0].Name)
	}
	if err := c.broken(); err != nil {
		return err
	}
	if len(c.OnlyOld) > 0 { // after broken, since a run that broke explains what it lacks
		return fmt.Errorf("%w: the new file lacks %s", finding.ErrRegression, some(c.OnlyOld))
	}
	if rows := c.with(TooFew); len(rows) > 0 {
		r := rows[0]
		return fmt.Errorf("%s: too few samples to judge %q: %d, and %d are needed on each side (%d of %d numbers have too few)",
			r.place, r.Name, min(r.Old.Count, r.New.Count), results.MinSamples, len(rows), len(c.Rows))
	}
	if rows := c.with(TooNoisy); len(rows) > 0 {
		return fmt.Errorf("%w: %s: too noisy to judge %q: its median is worse, but the samples overlap; take more (%d of %d numbers are too noisy)",
			finding.ErrNoisy, rows[0].place, rows[0].Name, len(rows), len(c.Rows))
	}
	return nil
}

func (c *Comparison) broken() error {
	if len(c.Failures) == 0 {
		return nil
	}
	return fmt.Errorf("a run is broken: %s", table.Printable(c.Failures[0]))
}

func (c *Comparison) with(outcomes ...Outcome) []Row {
	return slices.DeleteFunc(slices.Clone(c.Rows), func(r Row) bool { return !slices.Contains(outcomes, r.Outcome) })
}
