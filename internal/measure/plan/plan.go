// Package plan says what a run measures, and turns that into work for the scheduler.
//
// A [Plan] is plain data, which comes from an experiment file or from the flags of bench and wait. It is a list
// of stages. Each [Stage] has groups of cells, which either time calls ([Operations]) or wait at servers
// ([Waits]). A group gives a list of values for each dimension, called its grid.
//
// [Plan.Build] makes a cell of every combination in each grid, and skips those that cannot run (combine.go). It
// gives each cell the function that samples it, from package timing or package waiting (operations.go,
// waits.go). Whether a slow cell runs in full or is estimated is decided later, during the run (choice.go).
package plan

import (
	"fmt"
	"math"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/results"
)

// NoLimit is the Limit of cells that are always run in full.
const NoLimit = time.Duration(math.MaxInt64)

// A Plan is everything that a run measures.
type Plan struct {
	Title string
	// Against names what the report's ratios refer to; "" means the first of whatever varies.
	Against string
	Seed    uint64
	Count   int // samples per cell, as far as the budgets allow
	Least   int // samples per cell, whatever the budgets; 0 means 1
	// Precision, in percent, stops a cell before it has Count samples, once its interval lies that close to its
	// median. If it is 0, no cell stops early.
	Precision float64

	Sample   time.Duration // the length of a sample of a fast operation
	Forecast time.Duration // the time for the short bursts that long ones are predicted from

	// CheckEstimates also estimates the cells that are run in full, so that a report can show the
	// error.
	CheckEstimates bool

	// Threshold is the slowdown that the gate takes for a regression, in percent; 0 means its default.
	Threshold float64

	Stages []Stage
}

// New returns a plan with the default settings.
func New(stages ...Stage) Plan {
	return Plan{Seed: 1, Count: 10, Sample: 8 * time.Millisecond, Forecast: 500 * time.Millisecond, Stages: stages}
}

// Params returns the settings that the names of the cells do not show.
func (p Plan) Params() string {
	params := fmt.Sprintf("count=%d sample=%v forecast=%v", p.Count, p.Sample, p.Forecast)
	if p.Least > 1 {
		params += fmt.Sprintf(" least=%d", p.Least)
	}
	if p.Precision > 0 {
		params += fmt.Sprintf(" precision=%v%%", p.Precision)
	}
	return params
}

// A Stage holds cells that take turns within one budget. A cell that an earlier group has named is not measured
// again, unless the later group has [NoLimit] and the earlier one does not.
type Stage struct {
	Name       string
	Budget     time.Duration // 0 for none: every cell gets the plan's Count
	Operations []Operations
	Waits      []Waits
}

// A Group is a grid of cells that are sampled alike: one table of an experiment file.
type Group struct {
	Grid   cell.Grid
	Count  int // if set, exactly this many samples whatever the budget
	Weight int // each cell's shares of the budget; 0 means 1
	// Paired makes operations that differ only in their scheme and back end take turns; see [timing.Pairing].
	Paired bool

	Threshold float64 // for the gate; 0 means the plan's
}

// Operations is a group of cells that time calls: a [[bench]] in an experiment file.
type Operations struct {
	Group
	Ops []results.Op // none means all but the steps; each scheme takes those that it has
	// Limit is the longest term-by-term call that is made. Longer ones are estimated.
	Limit time.Duration
	// AnyN means that n is only the default, so the gate may take a size that suits each back end.
	AnyN bool
}

// Waits is a group of cells that measure waiting time: a [[wait]] in an experiment file. The requests arrive in
// bursts or, if the grid has rates, as loads.
type Waits struct {
	Group
	// Cluster says how to reach the servers. Its Transport and Workers come from each cell.
	Cluster cluster.Options
	// Sweep, if set, adds loads of this length at rates from idle to saturated.
	Sweep time.Duration
	// Store adds the wait for encrypting and uploading the inputs.
	Store bool
	// Limit is the longest burst that is run. Longer ones are extrapolated.
	Limit time.Duration
}

// DefaultPart is what a [[part]] table means if it sets no key: a [[bench]] of some steps.
func DefaultPart() Operations {
	group := defaultGroup("1000")
	group.Grid[cell.Scheme.Name] = []string{catalog.DefaultScheme(2, false)}
	return Operations{Group: group, Ops: []results.Op{results.Masks, results.Encode, results.Decode, results.ReadTable}}
}

// DefaultOperations is what dcled bench measures without flags.
func DefaultOperations() Operations {
	return Operations{Group: defaultGroup("10", "1000"), Limit: 5 * time.Second}
}

// DefaultWaits is what dcled wait measures without flags.
func DefaultWaits() Waits {
	group := defaultGroup("500")
	group.Grid[cell.Requests.Name] = []string{"10", "100"}
	group.Grid[cell.Workers.Name] = []string{"1"}
	return Waits{Group: group, Limit: 30 * time.Second}
}

func defaultGroup(sizes ...string) Group {
	return Group{Grid: cell.Grid{
		cell.Scheme.Name:  {catalog.DefaultScheme(2, false), catalog.DefaultScheme(2, true)},
		cell.Backend.Name: {catalog.Auto},
		cell.N.Name:       sizes,
	}}
}
