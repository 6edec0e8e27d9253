package gate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"example.com/dcled/internal/finding"
	"example.com/dcled/results"
)

const (
	sliceLength   = 300 * time.Microsecond
	pairsPerRound = 8
)

// looks are the numbers of rounds after which open cells are judged.
var looks = []int{12, 22, 36, 60, 100, 160}

// A Gate compares two builds.
type Gate struct {
	Base, New Build
	Cells     []Cell
	Threshold float64       // the slowdown that is a regression, in percent
	Budget    time.Duration // no round starts after it
	Progress  io.Writer
}

// Run measures every cell until it can be judged or the budget is spent.
func (g Gate) Run(ctx context.Context) (*Report, error) {
	report := &Report{Threshold: g.Threshold}
	for _, c := range g.Cells {
		report.Rows = append(report.Rows, &Row{Cell: c, Outcome: Inconclusive})
	}
	// Either mistake has a chance of at most 5% a run, shared out by Bonferroni.
	// Any cell at any look can raise a false alarm, but to miss a regression the
	// one cell that has it must pass.
	const risk = 0.05
	miss := risk / float64(len(looks))
	falseAlarm := miss / float64(len(g.Cells))
	start, round := time.Now(), 0
	for _, look := range looks {
		open := report.with(Inconclusive)
		if len(open) == 0 || time.Since(start) > g.Budget {
			break
		}
		fmt.Fprintf(g.Progress, "rounds %d to %d, on %d of %d cells\n", round+1, look, len(open), len(g.Cells))
		for ; round < look && time.Since(start) <= g.Budget; round++ {
			if err := g.round(ctx, round, open); err != nil {
				return nil, errors.Join(ctx.Err(), err)
			}
		}
		for _, row := range open {
			row.judge(g.Threshold, falseAlarm, miss)
		}
	}
	report.Elapsed = time.Since(start)
	return report, nil
}

func (g Gate) round(ctx context.Context, round int, rows []*Row) (err error) {
	defer pin(round)()
	var workers [2]worker
	for side, build := range [2]Build{g.Base, g.New} {
		if workers[side], err = build(ctx); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, workers[side].close()) }()
	}
	for _, row := range rows {
		if row.Outcome == OnlyNew {
			continue
		}
		if err := row.measure(workers, round); err != nil {
			return fmt.Errorf("%s: %w", row.Cell.Name(), err)
		}
	}
	return nil
}

// measure adds one round's ratio and exact figures to the row.
func (r *Row) measure(workers [2]worker, round int) error {
	var ns [2]float64
	turn := func(first, iterations int) error {
		for _, side := range [2]int{first, 1 - first} {
			rep, err := workers[side].ask(request{r.Cell, iterations})
			switch {
			case rep.Unknown != "" && side == base:
				r.Outcome = OnlyNew
			case rep.Wrong:
				err = fmt.Errorf("%w (%s)", finding.ErrWrongResult, rep.Error)
			case rep.Unknown+rep.Error != "":
				err = errors.New(rep.Unknown + rep.Error)
			}
			if err != nil {
				return fmt.Errorf("%s: %w", sideNames[side], err)
			}
			ns[side] = rep.NsPerOp
			for unit, value := range rep.Exact {
				r.figure(unit).values[side] = append(r.figure(unit).values[side], value)
			}
		}
		return nil
	}
	if err := turn(round%2, 0); err != nil || r.Outcome == OnlyNew {
		return err
	}
	iterations := max(1, int(float64(sliceLength)/max(slices.Max(ns[:]), 1)))
	var ratios []float64
	for pair := range pairsPerRound {
		// Each build goes first as often as the other, so that drift cancels.
		if err := turn(pair%2, iterations); err != nil {
			return err
		}
		ratios = append(ratios, ns[changed]/ns[base])
		for side := range ns {
			r.times[side] = append(r.times[side], ns[side])
		}
	}
	r.ratios = append(r.ratios, results.Summarize(ratios).Median)
	return nil
}
