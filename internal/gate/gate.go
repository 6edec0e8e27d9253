// Package gate judges whether one build is slower than another.
//
// Timings from different moments cannot be compared on a noisy machine. So both builds run as
// workers on one core and take turns of about a millisecond, and only the ratio of their times
// within a short stretch counts. Where a process's code and memory happen to lie affects its speed
// for as long as it runs. So every round starts new workers and gives one ratio per cell, and the
// statistics work on those ratios.
package gate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/report/compare"
)

// looks lists the numbers of rounds after which the undecided cells are judged.
var looks = []int{18, 30, 42, 60, 90, 132, 198, 300, 450}

// patience is how long the gate waits for a worker beyond what it expects.
const patience = time.Minute

// A Gate compares two builds.
type Gate struct {
	Base, New Build
	Cells     []Cell
	Dropped   []Cell // those that only the base's profile lists
	Accepted  Acceptances
	Budget    time.Duration // no round starts that would end after it
	Gauge     *quiet.Gauge
	Progress  io.Writer
	Warning   string // goes into the report

	// FailFast ends the run at the first regression.
	FailFast bool
	// Precise measures a cell until its interval is narrow, whatever the verdict.
	Precise bool

	random *rand.Rand // orders the cells of a round; only tests set it
}

// Run measures every cell until it can be judged or the budget is spent.
func (g Gate) Run(ctx context.Context) (*Report, error) {
	errOvertime := fmt.Errorf("a round was still running %v after the budget; a call hangs, or is too long for the gate", patience)
	ctx, cancel := context.WithTimeoutCause(ctx, max(g.Budget, 0)+patience, errOvertime)
	defer cancel()
	report := &Report{builds: [2]Build{g.Base, g.New}, warning: g.Warning}
	for _, c := range g.Cells {
		report.Rows = append(report.Rows, &Row{Cell: c, Outcome: Inconclusive, accepted: g.Accepted.of(c.Name())})
	}
	start := g.Gauge.Now()
	open := slices.Clone(report.Rows)
	for _, c := range g.Dropped {
		report.Rows = append(report.Rows, &Row{Cell: c, Outcome: OnlyBase, Why: "the profile no longer lists it", accepted: g.Accepted.of(c.Name())})
	}
	var longest time.Duration
	inTime := func() bool { return g.Gauge.Now()-start+longest <= g.Budget }
	for round, look := 0, 0; look < len(looks) && len(open) > 0 && inTime(); look++ {
		fmt.Fprintf(g.Progress, "rounds %d to %d, on %d of %d cells\n", round+1, looks[look], len(open), len(g.Cells))
		for ; round < looks[look] && len(open) > 0 && inTime(); round++ {
			began := g.Gauge.Now()
			if err := g.round(ctx, round, open); err != nil {
				if errors.Is(context.Cause(ctx), errOvertime) {
					return nil, fmt.Errorf("%w\n%w", errOvertime, err) // err names the cell
				}
				return nil, cmp.Or(context.Cause(ctx), err)
			}
			longest = max(g.Gauge.Now()-began, longest*3/4)
			open = slices.DeleteFunc(open, (*Row).oneSided)
		}
		for _, row := range open {
			row.judge(len(g.Cells))
		}
		open = slices.DeleteFunc(open, g.settled)
		if g.FailFast && len(report.with(compare.Regression)) > 0 {
			break
		}
	}
	report.Elapsed = g.Gauge.Now() - start
	return report, nil
}

func (g Gate) settled(r *Row) bool {
	if g.Precise {
		return r.Ratio.reach() <= math.Log1p(r.Cell.Threshold/100)/4
	}
	return r.Outcome != Inconclusive
}

func (g Gate) round(ctx context.Context, round int, rows []*Row) (err error) {
	unpin, _ := g.Gauge.Pin(0) // on one core, each slice follows the last without waking another core
	defer unpin()
	// The side that sets up last finds its data in the caches, so each side is last in half of the rounds.
	p := workerPair{gauge: g.Gauge, builds: [2]Build{g.Base, g.New}, first: round % 2}
	p.firstShift = uint(round / 2) // a slow cell has too few turns to try every place on the stack in one round
	for _, side := range order(p.first) {
		if p.workers[side], err = p.builds[side].start(ctx, round); err != nil {
			return fmt.Errorf("%s: %w", p.builds[side].Name, err)
		}
		defer func() { err = cmp.Or(err, p.workers[side].close()) }()
	}
	perm := rand.Perm
	if g.random != nil {
		perm = g.random.Perm
	}
	for _, i := range perm(len(rows)) {
		if err := p.measure(rows[i]); err != nil {
			return fmt.Errorf("%s: %w", rows[i].Cell.Name(), err)
		}
	}
	return nil
}

// order returns both sides, the given one first.
func order(first int) [2]int { return [2]int{first, 1 - first} }
