package plan

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/internal/results"
)

// maxTermsHeld bounds the programs that a stage without a budget holds at once,
// to about 500 MB. Past it, cells are split into stages that run in turn.
const maxTermsHeld = 1 << 25

// Work is a plan that is ready to run.
type Work struct {
	Stages  []schedule.Stage
	Schemes []results.Scheme // those that the cells name
}

// Build checks the whole plan and makes its cells. It does no other work: cells
// set themselves up when they are first sampled.
func (p Plan) Build() (*Work, error) {
	if p.Count < 1 || p.Count > MaxCount {
		return nil, fmt.Errorf("a count of %d: the number must be from 1 to %d", p.Count, MaxCount)
	}
	b := &builder{Plan: p, lab: timing.NewLab(p.Seed), limits: map[results.Key]time.Duration{}, configs: map[string]catalog.Config{}}
	for _, stage := range p.Stages {
		b.begin(stage.Name, stage.Budget)
		for _, g := range stage.Grids {
			if err := b.addGrid(g); err != nil {
				return nil, err
			}
		}
		for _, w := range stage.Waits {
			if err := b.addWaits(w); err != nil {
				return nil, err
			}
		}
	}
	if len(b.limits) == 0 {
		return nil, errors.New("nothing to measure: a list is empty, or these schemes lack these operations")
	}
	schemes, err := b.facts()
	return &Work{b.stages, schemes}, err
}

type builder struct {
	Plan
	lab     *timing.Lab
	limits  map[results.Key]time.Duration // of the cells so far
	configs map[string]catalog.Config     // one for each scheme

	stages []schedule.Stage
	held   *holdings // of the last stage
}

// holdings is what the cells of a stage set up.
type holdings struct {
	terms   int
	benches []*timing.Bench
	rigs    []*rig
}

func (h *holdings) release() (err error) {
	for _, bench := range h.benches {
		bench.Release()
	}
	for _, r := range h.rigs {
		err = errors.Join(err, r.close())
	}
	return err
}

func (b *builder) begin(name string, budget time.Duration) {
	b.held = new(holdings)
	b.stages = append(b.stages, schedule.Stage{Name: name, Budget: budget, Release: b.held.release})
}

func (b *builder) stage() *schedule.Stage { return &b.stages[len(b.stages)-1] }

// makeRoom accounts for programs of so many terms, in a new stage if need be.
func (b *builder) makeRoom(terms int) {
	if s := b.stage(); s.Budget == 0 && b.held.terms > 0 && b.held.terms+terms > maxTermsHeld {
		b.begin(s.Name, 0)
	}
	b.held.terms += terms
}

// claim reports whether a cell is still to be added.
func (b *builder) claim(key results.Key, limit time.Duration) bool {
	if earlier, seen := b.limits[key]; seen && (earlier == NoLimit || limit != NoLimit) {
		return false
	}
	b.limits[key] = limit
	return true
}

func (b *builder) add(key results.Key, count int, sample schedule.Sampler) {
	cell := schedule.Item{Name: key.String(), Least: 1, Most: b.Count, Sample: sample}
	if count > 0 {
		cell.Least, cell.Most = count, count
	} else if b.stage().Budget == 0 {
		cell.Least = b.Count
	}
	b.stage().Cells = append(b.stage().Cells, cell)
}

// A costly cell is run in full only if that fits its limit.
type costly struct {
	full, estimate schedule.Sampler
	predict        func(context.Context) (time.Duration, error) // the length of a full sample

	// comparison is the estimate to set beside a full run, where that tells anything.
	comparison schedule.Sampler
}

func (b *builder) addCostly(key results.Key, count int, limit time.Duration, c costly) {
	choose := func(fits, tooLong schedule.Sampler) schedule.Sampler {
		if limit == NoLimit {
			return fits
		}
		return func(ctx context.Context) ([]results.Sample, time.Duration, error) {
			length, err := c.predict(ctx)
			if err != nil {
				return nil, 0, err
			}
			if length > limit {
				return tooLong(ctx)
			}
			return fits(ctx)
		}
	}
	b.add(key, count, choose(c.full, c.estimate))
	if key.Estimated = true; b.Compare && c.comparison != nil && b.claim(key, 0) {
		b.add(key, 0, choose(c.comparison, nothing))
	}
}

// nothing is the sampler of a cell that does not apply.
func nothing(context.Context) ([]results.Sample, time.Duration, error) { return nil, 0, nil }

// each calls visit for every combination, after checking it.
func (b *builder) each(s Subjects, visit func(catalog.Config, *timing.Bench) error) error {
	configs := []catalog.Config{{Bits: b.Bits}}
	configs = cross(configs, s.Schemes, func(c *catalog.Config, v string) { c.Scheme = v })
	configs = cross(configs, s.Backends, func(c *catalog.Config, v string) { c.Backend = v })
	configs = cross(configs, s.Degrees, func(c *catalog.Config, v int) { c.Degree = v })
	configs = cross(configs, s.Threads, func(c *catalog.Config, v int) { c.Threads = v })
	// To the catalogue, zero would mean the default.
	switch {
	case slices.Contains(s.Degrees, 0):
		return errors.New("degree 0: the lowest is 2")
	case slices.Contains(s.Threads, 0):
		return fmt.Errorf("0 threads: the number must be from 1 to %d", catalog.MaxThreads)
	}
	for _, n := range s.N {
		for _, c := range configs {
			bench, err := b.lab.Bench(c, n)
			if err != nil {
				return err
			}
			if _, seen := b.configs[c.Scheme]; !seen {
				b.configs[c.Scheme] = c
			}
			if err := visit(c, bench); err != nil {
				return err
			}
		}
	}
	return nil
}

// cross gives every configuration each of the values, if there are any.
func cross[T any](configs []catalog.Config, values []T, set func(*catalog.Config, T)) []catalog.Config {
	if len(values) == 0 {
		return configs
	}
	var all []catalog.Config
	for _, c := range configs {
		for _, v := range values {
			set(&c, v)
			all = append(all, c)
		}
	}
	return all
}

// facts describes the plan's schemes, in the catalogue's order.
func (b *builder) facts() ([]results.Scheme, error) {
	var all []results.Scheme
	for _, entry := range catalog.Schemes() {
		if c, used := b.configs[entry.Name]; used {
			facts, err := catalog.Facts(c)
			if err != nil {
				return nil, err
			}
			all = append(all, facts)
		}
	}
	return all, nil
}
