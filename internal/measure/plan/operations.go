package plan

import (
	"context"
	"errors"
	"slices"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/results"
)

func (b *builder) addOperations(o Operations) error {
	if err := o.Check(); err != nil {
		return err
	}
	b.pairings = map[results.Key]pairing{}
	visit := func(asked results.Key, bench *timing.Bench) {
		for _, op := range bench.Ops() {
			wanted := len(o.Ops) == 0 && !cell.IsStep(op) || slices.Contains(o.Ops, op)
			if wanted && b.claim(bench.Key(op), o.Limit) {
				b.uses(asked)
				b.addOperation(o, bench, op)
			}
		}
	}
	var err error
	if len(o.Ops) == 0 || slices.ContainsFunc(o.Ops, results.Op.HasScheme) {
		err = b.each(o.Grid, "", o.Limit, visit)
	}
	for _, op := range o.Ops {
		if op == results.ReadTable {
			b.skip(errors.New("only dcled gate times Read"))
		} else if !op.HasScheme() && err == nil {
			err = b.each(o.Grid, op, o.Limit, visit)
		}
	}
	return err
}

func (b *builder) addOperation(o Operations, bench *timing.Bench, op results.Op) {
	if !slices.Contains(b.held.benches, bench) {
		b.makeRoom(bench.Terms())
		b.held.benches = append(b.held.benches, bench)
	}
	full := sampler(bench.Series(op, b.Sample).Turn)
	if o.Paired {
		full = sampler(bench.PairedSeries(op, b.Sample).Turn)
	}
	estimate := bench.Estimate(op, b.Sample, o.Paired)
	if estimate == nil {
		b.add(bench.Key(op), o.Group, full, nil)
		return
	}
	c := costly{full: full, estimate: sampler(estimate.Turn)}
	slowest := estimate
	if op != results.Enc { // Dec needs Eval's answers, and checking Prepare may too, so both follow Eval
		slowest = bench.Estimate(results.Eval, b.Sample, o.Paired)
	}
	c.predict = func(context.Context) (time.Duration, error) { return slowest.Predict() }
	if op == results.Eval || op == results.Dec {
		c.worthComparing = func(context.Context) (bool, error) { return true, nil }
		c.comparisonWeight = o.Weight // the estimates of the other sizes use the same samples
	}
	b.addCostly(bench.Key(op), o.Group, o.Limit, c)
}

func sampler(turn func() (schedule.Turn, error)) schedule.Sampler {
	return func(context.Context) (schedule.Turn, error) { return turn() }
}
