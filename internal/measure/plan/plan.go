// Package plan says what a run measures. A [Plan] is plain data, and the profiles
// of dcled reproduce are three of them; [Plan.Build] turns one into cells.
package plan

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"example.com/dcled/internal/results"
	"example.com/dcled/internal/server/cluster"
)

// MaxCount bounds the samples of a cell.
const MaxCount = 10000

// NoLimit is the Limit of cells that are always run in full.
const NoLimit = time.Duration(math.MaxInt64)

// A Plan is everything that a run measures.
type Plan struct {
	Seed  uint64
	Count int // samples of a cell, as far as the budgets allow

	Sample   time.Duration // the length of a sample of a fast operation
	Forecast time.Duration // of the short bursts that long ones are predicted from

	// Compare adds the estimate to cells that have one and are run in full.
	Compare bool

	Bits   int // as in catalog.Config
	Stages []Stage
}

// Single returns the plan of dcled bench and dcled wait: one stage, with count
// samples of every cell.
func Single(stage Stage, count int, seed uint64) Plan {
	return Plan{Seed: seed, Count: count, Sample: 20 * time.Millisecond, Forecast: 500 * time.Millisecond, Stages: []Stage{stage}}
}

// Params returns the settings that the names of the cells do not show.
func (p Plan) Params() string {
	return fmt.Sprintf("count=%d sample=%v forecast=%v modulus-bits=%d", p.Count, p.Sample, p.Forecast, cmp.Or(p.Bits, 3072))
}

// A Stage is cells that take turns within one budget. A cell that an earlier
// entry has named is not measured again, unless only the later has [NoLimit].
type Stage struct {
	Name   string
	Budget time.Duration // 0 for none: every cell gets the plan's Count
	Grids  []Grid
	Waits  []Waits
}

// Subjects is every combination of its lists.
type Subjects struct {
	Schemes  []string
	Backends []string
	N        []int
	Degrees  []int // none means 2
	Threads  []int // none means 1
}

// A Grid times operations.
type Grid struct {
	Subjects
	Ops   []results.Op // none means all; each scheme takes those that it has
	Count int          // if set, exactly this many samples whatever the budget

	// Limit is the longest term-by-term call that is made. Longer ones are estimated.
	Limit time.Duration
}

// Waits measures waiting time.
type Waits struct {
	Subjects
	Cluster cluster.Options

	// Requests are the sizes of bursts or, with Rates, of open-loop loads.
	Requests []int
	Rates    []float64

	// Sweep, if set, adds loads of this length at rates from idle to saturated.
	Sweep time.Duration

	// Limit is the longest burst that is run. Longer ones are extrapolated.
	Limit time.Duration
}
