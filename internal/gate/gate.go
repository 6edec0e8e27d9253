// Package gate judges whether one build is slower than another.
//
// Most changes leave the code of most cells alone. Package samecode finds those cells, and they are only
// timed briefly, in case it has missed something. The budget goes to the others.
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

// briefRounds is the number of rounds that a cell gets if both builds run the same code for it. If it
// looks slower after those, it goes on with the others.
const briefRounds = 4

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
	report := g.newReport()
	rows := report.Rows[:len(g.Cells)]
	if isIdentical(g.Base, g.New) {
		markSameCode(rows)
		return report, nil
	}
	fmt.Fprintln(g.Progress, "finding the cells whose code differs")
	if err := compareCode(ctx, g.Base, g.New, rows); ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if err != nil {
		fmt.Fprintf(g.Progress, "note: cells are timed in full where their code could not be compared: %v\n", err)
	}
	if err := g.measure(ctx, report); err != nil {
		return nil, err
	}
	return report, nil
}

// measure times the report's cells.
func (g Gate) measure(ctx context.Context, report *Report) error {
	open := slices.Clone(report.Rows[:len(g.Cells)])
	t := timer{Gate: g}
	for _, look := range append([]int{briefRounds}, looks...) {
		if len(open) == 0 || !t.isInTime() {
			break
		}
		fmt.Fprintf(g.Progress, "rounds %d to %d, on %d of %d cells\n", t.rounds+1, look, len(open), len(g.Cells))
		var err error
		if open, err = t.takeRounds(ctx, look, open); err != nil {
			return err
		}
		open = g.judge(open, look == briefRounds)
		if g.FailFast && len(report.with(compare.Regression)) > 0 {
			break
		}
	}
	report.Elapsed = t.spent
	return nil
}

// newReport has a row for each cell, and after those one for each that was dropped.
func (g Gate) newReport() *Report {
	report := &Report{builds: [2]Build{g.Base, g.New}, warning: g.Warning}
	for _, c := range g.Cells {
		report.Rows = append(report.Rows, &Row{Cell: c, Outcome: Inconclusive, accepted: g.Accepted.of(c.Name())})
	}
	for _, c := range g.Dropped {
		report.Rows = append(report.Rows, &Row{Cell: c, Outcome: OnlyBase, Why: "the profile no longer lists it", accepted: g.Accepted.of(c.Name())})
	}
	return report
}

// markSameCode gives that verdict without any timing.
func markSameCode(rows []*Row) {
	for _, row := range rows {
		row.sameCode = true
		row.Outcome = SameCode
	}
}

// judge gives verdicts, and returns the rows that need more rounds.
func (g Gate) judge(rows []*Row, brief bool) (open []*Row) {
	for _, row := range rows {
		if row.sameCode || !brief { // every look at a cell adds to the risk of a wrong verdict
			row.judge(len(g.Cells))
		}
		if !g.settled(row) {
			open = append(open, row)
		}
	}
	return open
}

func (g Gate) settled(r *Row) bool {
	switch {
	case r.Outcome == SameCode:
		// With math/big, a few rounds' allocations can fall apart by chance.
		countsAgree := len(r.changedCounts()) == 0 || len(r.rounds) >= looks[0]
		return r.isClear() && countsAgree
	case g.Precise:
		return r.Ratio.reach() <= math.Log1p(r.Cell.Threshold/100)/4
	}
	return r.Outcome != Inconclusive
}

// A timer takes rounds within the budget. Building and counting cost none of that.
type timer struct {
	Gate
	rounds         int
	spent, longest time.Duration // on all rounds, and on one of the latest
}

func (t *timer) isInTime() bool { return t.spent+t.longest <= t.Budget }

// takeRounds goes on until there have been so many rounds in all. It returns the rows that both builds have.
func (t *timer) takeRounds(ctx context.Context, total int, rows []*Row) ([]*Row, error) {
	for _, b := range []Build{t.Base, t.New} {
		if b.link == nil {
			continue
		}
		if err := b.link(ctx, total); err != nil {
			return nil, cmp.Or(context.Cause(ctx), fmt.Errorf("linking %s: %w", b.Name, err))
		}
	}
	errOvertime := fmt.Errorf("a round was still running %v after the budget; a call hangs, or is too long for the gate", patience)
	ctx, cancel := context.WithTimeoutCause(ctx, t.Budget-t.spent+patience, errOvertime)
	defer cancel()
	for ; t.rounds < total && len(rows) > 0 && t.isInTime(); t.rounds++ {
		began := t.Gauge.Now()
		if err := t.round(ctx, t.rounds, rows); errors.Is(context.Cause(ctx), errOvertime) {
			return nil, errors.Join(errOvertime, err) // err names the cell
		} else if err != nil {
			return nil, cmp.Or(context.Cause(ctx), err)
		}
		length := t.Gauge.Now() - began
		t.spent += length
		t.longest = max(length, t.longest*3/4)
		rows = slices.DeleteFunc(rows, (*Row).oneSided)
	}
	return rows, nil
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
