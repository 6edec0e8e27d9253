package gate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/gate/worker"
	"example.com/dcled/internal/measure/quiet"
)

const (
	// A slice lasts about sliceLength, or one call. The shorter it is, the likelier it is to meet no
	// disturbance. A side's turn has up to maxSlices slices, and lasts about turnLength at most.
	sliceLength, turnLength, maxSlices = 30 * time.Microsecond, time.Millisecond, 12

	// In one round, the sides take turns at a cell for about cellLength in all. Each gets from minTurns to
	// maxTurns turns.
	cellLength, minTurns, maxTurns = 20 * time.Millisecond, 2, 16

	// exactRounds is the number of rounds in which the workers also count allocations and sizes. Those seldom
	// vary, so a few rounds are enough. If they seem to have changed, they are counted in every round.
	exactRounds = 3
)

// A workerPair is the two workers of one round.
type workerPair struct {
	gauge   *quiet.Gauge
	builds  [2]Build
	workers [2]process
	first   int // the side that sets up first, and has the first turn

	firstShift uint // the [worker.Request.Shift] of the first turn
}

// measure adds one round to the row.
func (p workerPair) measure(r *Row) error {
	this, call, err := p.setUp(r)
	if err != nil || r.oneSided() {
		return err
	}
	if len(r.rounds) > 0 { // the set-up's call ran on cold caches, so go by the last round
		last := r.rounds[len(r.rounds)-1].times
		call = max(last[base], last[changed])
	}
	req := p.turn(worker.Cell(r.Cell.Asked), max(call, 1))
	var timed [2][]worker.Slice
	start := p.gauge.Now()
	for turn := 0; turn < minTurns || turn < maxTurns && p.gauge.Now()-start < cellLength; turn++ {
		// A call's time depends on where it lies on the stack, so each turn moves the stack.
		req.Shift = p.firstShift + uint(turn)
		// The sides strictly alternate. One that had two turns in a row would find warmer caches than the other.
		for _, side := range order(p.first) {
			rep, err := p.ask(side, req)
			if err != nil {
				return err
			}
			if len(rep.Slices) == 0 || slices.ContainsFunc(rep.Slices, func(s worker.Slice) bool { return !(s.Ns > 0) }) {
				return fmt.Errorf("%s: %s", p.builds[side].Name, cmp.Or(rep.Unknown, "the clock is too coarse to time a slice"))
			}
			timed[side] = append(timed[side], rep.Slices...)
		}
	}
	this.iterations = req.Iterations
	this.summarize(p.gauge, timed)
	r.rounds = append(r.rounds, this)
	return nil
}

// turn returns the request for one turn of a cell, given the time of a call in nanoseconds.
func (p workerPair) turn(c worker.Cell, call float64) worker.Request {
	length := max(sliceLength, 500*p.gauge.Grain()) // a coarse clock needs longer slices
	calls := max(1, int(float64(length)/call))
	// Time at least two slices, since the first finds the caches as the other build left them.
	count := min(max(int(float64(turnLength)/call), 2), maxSlices)
	return worker.Request{Cell: c, Iterations: calls, Slices: count}
}

// setUp has both workers set the cell up. It returns a round that has only its exact counts, and the time of a
// call on the slower side. If a build lacks the cell, it notes that in the row.
func (p workerPair) setUp(r *Row) (this round, slowest float64, err error) {
	req := worker.Request{Cell: worker.Cell(r.Cell.Asked), Light: len(r.rounds) >= exactRounds && len(r.changedCounts()) == 0}
	var lacks [2]string
	for _, side := range order(p.first) {
		// A build from before the catalogue had shapes would take an unknown one for dense.
		if shape := cell.Shape.Of(r.Cell.Asked); shape != "" && !slices.Contains(p.builds[side].Offer.Shapes, shape) {
			lacks[side] = "the catalogue has no shape " + shape
			continue
		}
		req.Want = r.wants[side]
		rep, err := p.ask(side, req)
		if err != nil {
			return this, 0, err
		}
		lacks[side] = rep.Unknown
		this.exact[side] = rep.Exact
		r.wants[side] = cmp.Or(rep.Want, r.wants[side])
		slowest = max(slowest, rep.NsPerOp)
	}
	r.Why = cmp.Or(lacks[changed], lacks[base])
	switch {
	case lacks[base] != "" && lacks[changed] != "":
		r.Outcome = Neither
	case lacks[base] != "":
		r.Outcome = OnlyNew
	case lacks[changed] != "":
		r.Outcome = OnlyBase
	}
	return this, slowest, nil
}

func (p workerPair) ask(side int, req worker.Request) (worker.Reply, error) {
	rep, err := p.workers[side].ask(req)
	switch {
	case rep.Wrong:
		err = fmt.Errorf("%w (%s)", finding.ErrWrongResult, rep.Error)
	case rep.Error != "":
		err = errors.New(rep.Error)
	}
	if err != nil {
		return rep, fmt.Errorf("%s: %w", p.builds[side].Name, err)
	}
	return rep, nil
}
