package gate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"example.com/dcled/internal/gate/samecode"
)

// isIdentical reports whether two builds are the same program, byte for byte.
func isIdentical(before, after Build) bool { return before.sum != "" && before.sum == after.sum }

// compareCode marks the rows for which both builds run the same code, and gives the others their
// differences. If it cannot tell for a cell, that cell is simply timed, and the error says why.
func compareCode(ctx context.Context, before, after Build, rows []*Row) error {
	counters := [2]*counter{before.counter, after.counter}
	if slices.Contains(counters[:], nil) {
		return nil
	}
	if err := onBothSides(func(side int) error { return counters[side].prepare(ctx) }); err != nil {
		return err
	}
	comparison := samecode.Compare(
		[2]*samecode.Program{counters[base].counting.Code, counters[changed].counting.Code},
		[2]samecode.Runs{counters[base].startUp, counters[changed].startUp})
	var failure error
	for _, row := range rows {
		var err error
		row.differences, err = differencesIn(ctx, comparison, counters, row.Cell)
		row.sameCode = err == nil && len(row.differences) == 0
		if err != nil && failure == nil {
			failure = fmt.Errorf("%s: %w", row.Cell.Name(), err)
		}
		if errors.Is(err, context.DeadlineExceeded) || ctx.Err() != nil {
			break // the others could hang too
		}
	}
	return failure
}

// maxCountedRuns is how often a cell is counted before we believe a difference that shows only in the counts.
// Random keys and goroutines make some counts vary, and it takes several runs to see which.
const maxCountedRuns = 6

// differencesIn returns what differs between the two builds for one cell. While only the counts differ it runs
// the cell again, since that may be chance.
func differencesIn(ctx context.Context, comparison *samecode.Comparison, counters [2]*counter, c Cell) ([]samecode.Difference, error) {
	for count := 1; ; count++ {
		var runs [2]samecode.Runs
		err := onBothSides(func(side int) (err error) {
			runs[side], err = counters[side].runs(ctx, c.Asked, count)
			return err
		})
		if err != nil {
			return nil, err
		}
		differences := comparison.Differences(runs)
		isCertain := slices.ContainsFunc(differences, func(d samecode.Difference) bool { return d.Kind != samecode.Count })
		if len(differences) == 0 || isCertain || count == maxCountedRuns {
			return differences, nil
		}
	}
}

// onBothSides runs work for the two sides at the same time, so it is only for work that is not timed.
func onBothSides(work func(side int) error) error {
	var both errgroup.Group
	for side := range 2 {
		both.Go(func() error { return work(side) })
	}
	return both.Wait()
}

// changedNothing reports whether two builds are known to run the same code for all of some cells.
func changedNothing(ctx context.Context, before, after Build, cells []Cell) bool {
	if isIdentical(before, after) {
		return true
	}
	rows := make([]*Row, len(cells))
	for i, c := range cells {
		rows[i] = &Row{Cell: c}
	}
	err := compareCode(ctx, before, after, rows)
	return err == nil && !slices.ContainsFunc(rows, func(r *Row) bool { return !r.sameCode })
}
