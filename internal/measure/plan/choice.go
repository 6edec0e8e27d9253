package plan

import (
	"context"
	"time"

	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
)

// A choice is a yes-or-no decision about a cell that rests on a measurement, such as whether the cell is short
// enough to run in full. It is made once, and a resumed run takes it from the earlier samples. Deciding again
// could leave the cell with a few samples of each kind, and too few of either for an interval.
type choice struct {
	decide    func(context.Context) (bool, error)
	made, yes bool
}

func (c *choice) set(yes bool) { c.made, c.yes = true, yes }

func (c *choice) get(ctx context.Context) (bool, error) {
	if !c.made {
		yes, err := c.decide(ctx)
		if err != nil {
			return false, err
		}
		c.set(yes)
	}
	return c.yes, nil
}

// between returns a sampler that runs ifYes or ifNo, as the choice says.
func (c *choice) between(ifYes, ifNo schedule.Sampler) schedule.Sampler {
	return func(ctx context.Context) (schedule.Turn, error) {
		yes, err := c.get(ctx)
		if err != nil {
			return schedule.Turn{}, err
		}
		if yes {
			return ifYes(ctx)
		}
		return ifNo(ctx)
	}
}

// nothing is the sampler of a cell that does not apply.
func nothing(context.Context) (schedule.Turn, error) { return schedule.Turn{}, nil }

// A costly cell is run in full if that fits its limit, and is estimated otherwise.
type costly struct {
	full, estimate schedule.Sampler
	predict        func(context.Context) (time.Duration, error) // predicts the length of a full sample

	// worthComparing reports whether a cell that runs in full should be estimated too, to show how good the
	// estimate is. Nil means never.
	worthComparing   func(context.Context) (bool, error)
	comparisonWeight int
}

// addCostly adds a costly cell. If the plan checks its estimates, it also adds a second cell for the estimate,
// which is sampled only if the first runs in full.
func (b *builder) addCostly(key results.Key, group Group, limit time.Duration, c costly) {
	inFull := &choice{decide: func(ctx context.Context) (bool, error) {
		if limit == NoLimit {
			return true, nil
		}
		length, err := c.predict(ctx)
		return length <= limit, err
	}}
	b.add(key, group, inFull.between(c.full, c.estimate), func(past schedule.Step) { inFull.set(!past.Estimated) })

	key.Estimated = true
	if !b.CheckEstimates || c.worthComparing == nil || !b.claim(key, 0) {
		return
	}
	compared := &choice{decide: func(ctx context.Context) (bool, error) {
		if yes, err := inFull.get(ctx); !yes {
			return false, err
		}
		return c.worthComparing(ctx)
	}}
	b.add(key, Group{Weight: c.comparisonWeight}, compared.between(c.estimate, nothing), func(schedule.Step) {
		inFull.set(true)
		compared.set(true)
	})
}
