package plan

import (
	"errors"
	"strings"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/internal/measure/waiting"
	"example.com/dcled/results"
)

// maxTermsHeld bounds the terms of the programs that a stage without a budget holds at once, to about 500 MB.
// Cells beyond that go into a further stage, which starts once the first has freed its memory.
const maxTermsHeld = 1 << 25

// Work is a plan that is ready to run.
type Work struct {
	Stages  []schedule.Stage
	Cells   []results.Key    // in the plan's order
	Schemes []catalog.Config // one for each scheme that the cells name, in the catalogue's order
	Skipped []string         // why combinations were left out
}

// Build checks the whole plan and makes its cells. Apart from timing some garbage
// collections it does no work: cells set themselves up when they are first sampled.
func (p Plan) Build(cat catalog.Catalog, g *quiet.Gauge) (*Work, error) {
	if err := CheckCount(p.Count); err != nil {
		return nil, err
	}
	b := &builder{Plan: p, catalog: cat, gauge: g, lab: timing.NewLab(cat, g, p.Seed), limits: map[results.Key]time.Duration{}, configs: map[string]catalog.Config{}}
	for _, stage := range p.Stages {
		b.begin(stage.Name, stage.Budget)
		for _, o := range stage.Operations {
			if err := b.addOperations(o); err != nil {
				return nil, err
			}
		}
		for _, w := range stage.Waits {
			if err := b.addWaits(w); err != nil {
				return nil, err
			}
		}
	}
	if len(b.limits) == 0 && len(b.skipped) > 0 {
		return nil, errors.New("nothing to measure: " + strings.Join(b.skipped, "; "))
	}
	if len(b.limits) == 0 {
		return nil, errors.New("nothing to measure: a list is empty, or these schemes lack these operations (plain has only Prepare and Eval, and only the batched baselines have Tabulate)")
	}
	b.lab.MeasureCollection() // only now, so that a mistake is refused at once
	work := &Work{Stages: b.stages, Cells: b.cells, Skipped: b.skipped}
	for _, entry := range cat.Schemes {
		if c, used := b.configs[entry.Name]; used {
			work.Schemes = append(work.Schemes, c)
		}
	}
	return work, nil
}

// A builder turns a plan into [Work], one group of cells after another.
type builder struct {
	Plan
	catalog catalog.Catalog
	gauge   *quiet.Gauge
	lab     *timing.Lab
	limits  map[results.Key]time.Duration // the cells so far, each with its Limit
	configs map[string]catalog.Config     // one for each scheme

	combinations float64
	clusters     []string // the addresses of each set of servers
	cells        []results.Key
	skipped      []string
	stages       []schedule.Stage
	held         *holdings // what the last stage will set up
	// pairings holds the pairings of the present group, by what their cells have in common.
	pairings map[results.Key]pairing
}

// holdings is what the cells of a stage set up, and what is released at its end.
type holdings struct {
	terms    int
	benches  []*timing.Bench
	samplers []*waiting.Sampler
	pools    waiting.Pools
}

func (h *holdings) release() (err error) {
	for _, bench := range h.benches {
		bench.Release()
	}
	for _, s := range h.samplers {
		err = errors.Join(err, s.Close())
	}
	h.pools.Release()
	return err
}

func (b *builder) begin(name string, budget time.Duration) {
	b.held = new(holdings)
	b.stages = append(b.stages, schedule.Stage{Name: name, Budget: budget, Release: b.held.release})
}

func (b *builder) stage() *schedule.Stage { return &b.stages[len(b.stages)-1] }

// makeRoom counts programs with the given number of terms towards the memory of the current stage.
// It starts a new stage if they would exceed [maxTermsHeld].
func (b *builder) makeRoom(terms int) {
	if s := b.stage(); s.Budget == 0 && b.held.terms > 0 && b.held.terms+terms > maxTermsHeld {
		b.begin(s.Name, 0)
	}
	b.held.terms += terms
}

// claim reports whether a cell should be added, and if so records it. A cell that is there already is not added
// again, with the one exception that [Stage] describes.
func (b *builder) claim(key results.Key, limit time.Duration) bool {
	if earlier, seen := b.limits[key]; seen && (earlier == NoLimit || limit != NoLimit) {
		return false
	}
	b.limits[key] = limit
	b.cells = append(b.cells, key)
	return true
}

// add puts a cell into the current stage, with the numbers of samples that it should get.
func (b *builder) add(key results.Key, group Group, sample schedule.Sampler, resume func(schedule.Step)) {
	item := schedule.Item{
		Name: key.String(), Least: max(b.Least, 1), Most: b.Count, Weight: group.Weight, Precision: b.Precision / 100,
		Sample: sample, Resume: resume,
	}
	if group.Count > 0 {
		item.Least, item.Most = group.Count, group.Count
	} else if b.stage().Budget == 0 && b.Precision == 0 {
		item.Least = b.Count
	}
	if group.Paired && key.Threads <= 1 { // a pairing runs on one core, so it cannot hold calls with several threads
		b.addPaired(key, item)
		return
	}
	b.stage().Cells = append(b.stage().Cells, item)
}

// uses notes that a scheme has cells, so that the header describes it.
func (b *builder) uses(asked results.Key) {
	c := cell.Config(asked)
	if _, seen := b.configs[c.Scheme]; !seen && c.Scheme != "" {
		b.configs[c.Scheme] = c
	}
}
