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

// looks lists the numbers of rounds after which the undecided cells are judged. Each look is another chance for
// a wrong verdict (see [perLook]), so there are few, and they lie further and further apart.
var looks = []int{18, 30, 42, 60, 90, 132, 198, 300, 450}

// briefRounds is the number of rounds that a cell gets if both builds run the same code for it. They are a
// guard against differences that comparing the code cannot see. If the cell looks slower after them, it goes on
// like any other.
const briefRounds = 4

// patience is how long the gate waits for a worker beyond what it expects.
const patience = time.Minute

// A Gate compares two builds.
type Gate struct {
	Base, New Build
	Cells     []Cell
	Dropped   []Cell // the cells that only the base's profile lists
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

// judge takes one look at the rows, and returns those that need more rounds. brief means that only
// [briefRounds] have run, and then only the cells with the same code are judged.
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

// settled reports whether a cell needs no more rounds.
func (g Gate) settled(r *Row) bool {
	switch {
	case r.Outcome == SameCode:
		// With math/big, allocations vary with the random key, so in a few rounds the two sides can differ by
		// chance. Believe that only at the first full look.
		countsAgree := len(r.changedCounts()) == 0 || len(r.rounds) >= looks[0]
		return r.isClear() && countsAgree
	case g.Precise:
		return r.Ratio.reach() <= math.Log1p(r.Cell.Threshold/100)/4
	}
	return r.Outcome != Inconclusive
}

// A timer runs rounds for as long as the budget lasts. Only the rounds count against it, and not the building
// or the comparing of code.
type timer struct {
	Gate
	rounds         int
	spent, longest time.Duration // the time of all rounds, and of the longest recent one
}

func (t *timer) isInTime() bool { return t.spent+t.longest <= t.Budget }

// takeRounds runs rounds until there have been total in all, or the time is up. It returns the rows without
// those whose cell one of the builds lacks.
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
		t.longest = max(length, t.longest*3/4) // one slow round is gradually forgotten
		rows = slices.DeleteFunc(rows, (*Row).oneSided)
	}
	return rows, nil
}

// round starts a worker for each side, and times every row once, in random order.
func (g Gate) round(ctx context.Context, round int, rows []*Row) (err error) {
	// The workers inherit this core. Each slice then follows the last without having to wake another core.
	unpin, _ := g.Gauge.Pin(0)
	defer unpin()
	// The side that sets up last finds its data in the caches, so each side is last in half of the rounds.
	p := workerPair{gauge: g.Gauge, builds: [2]Build{g.Base, g.New}, first: round % 2}
	// A slow cell has too few turns to try every shift of the stack in one round, so start at a later one each
	// time.
	p.firstShift = uint(round / 2)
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
