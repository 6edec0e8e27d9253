package gate

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/gate/samecode"
	"example.com/dcled/internal/gate/worker"
	"example.com/dcled/results"
)

// A counter finds out what code one build runs for each cell. It runs the cell in a special worker that has
// Go's coverage counters, and keeps the counts for later comparisons.
type counter struct {
	build func(context.Context) (*checkout.Counting, error)

	once     sync.Once
	err      error
	counting *checkout.Counting
	startUp  samecode.Runs
	cells    map[results.Key]samecode.Runs
}

func newCounter(programs *checkout.Programs) *counter {
	return &counter{build: programs.Counting, cells: map[results.Key]samecode.Runs{}}
}

// prepare builds the worker with counters, and counts what it runs without any cell.
func (c *counter) prepare(ctx context.Context) error {
	c.once.Do(func() {
		const runs = 3 // several, to see which counts vary by chance
		c.counting, c.err = c.build(ctx)
		for c.err == nil && len(c.startUp) < runs {
			var counts samecode.Counts
			counts, c.err = c.count(ctx)
			c.startUp = append(c.startUp, counts)
		}
	})
	return c.err
}

// countedCalls is how many calls of a cell are counted. The first may fill pools that later ones only
// use, and some code runs only every so often.
const countedCalls = 40

// runs returns the counts from at least count runs of a cell, less those of the start-up.
func (c *counter) runs(ctx context.Context, cell results.Key, count int) (samecode.Runs, error) {
	for len(c.cells[cell]) < count {
		counts, err := c.count(ctx, worker.Request{Cell: worker.Cell(cell), Light: true, Iterations: 1, Slices: countedCalls})
		if err != nil {
			return nil, err
		}
		c.cells[cell] = append(c.cells[cell], counts.Without(c.startUp[0]))
	}
	return c.cells[cell], nil
}

// count sends the requests to a worker with counters, and returns its counts. It starts a new process each
// time, so that no cell finds a part of its set-up already done.
func (c *counter) count(ctx context.Context, requests ...worker.Request) (samecode.Counts, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return c.counting.Count(ctx, func(env []string) error {
		p, err := startChild(ctx, c.counting.Path, env)
		if err != nil {
			return err
		}
		for _, req := range requests {
			rep, failure := p.ask(req)
			if err = cmp.Or(err, failure); rep.Error != "" {
				err = errors.New(rep.Error)
			}
		}
		return cmp.Or(err, p.close())
	})
}
