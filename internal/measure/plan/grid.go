package plan

import (
	"context"
	"slices"
	"time"

	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/results"
)

func (b *builder) addGrid(g Grid) error {
	if err := g.Check(b.catalog); err != nil {
		return err
	}
	return b.each(g.Subjects, 1, func(c combination, bench *timing.Bench) {
		for _, op := range bench.Ops() {
			if (len(g.Ops) == 0 || slices.Contains(g.Ops, op)) && b.claim(bench.Key(op), g.Limit) {
				b.uses(c.config)
				b.addOperation(g, bench, op)
			}
		}
	})
}

func (b *builder) addOperation(g Grid, bench *timing.Bench, op results.Op) {
	if !slices.Contains(b.held.benches, bench) {
		b.makeRoom(bench.Terms())
		b.held.benches = append(b.held.benches, bench)
	}
	full, estimate := sampler(bench.Series(op, b.Sample).Turn), bench.Estimate(op, b.Sample)
	if estimate == nil {
		b.add(bench.Key(op), g.Subjects, full, nil)
		return
	}
	c := costly{full: full, estimate: sampler(estimate.Turn)}
	slowest := estimate
	if op != results.Enc { // Dec needs the answers of Eval, and Prepare may be checked by it
		slowest = bench.Estimate(results.Eval, b.Sample)
	}
	c.predict = func(context.Context) (time.Duration, error) { return slowest.Predict() }
	if op == results.Eval || op == results.Dec {
		c.worthComparing = func(context.Context) (bool, error) { return true, nil }
		c.comparisonWeight = g.Weight // the estimates of the other sizes use the same samples
	}
	b.addCostly(bench.Key(op), g.Subjects, g.Limit, c)
}

func sampler(turn func() (schedule.Turn, error)) schedule.Sampler {
	return func(context.Context) (schedule.Turn, error) { return turn() }
}
