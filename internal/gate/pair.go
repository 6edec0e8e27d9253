package gate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/gate/worker"
	"example.com/dcled/internal/measure/quiet"
)

const (
	// A side's turn is up to maxSlices slices, and about turnLength. The shorter a slice,
	// the likelier it is to meet no disturbance.
	sliceLength, turnLength, maxSlices = 30 * time.Microsecond, time.Millisecond, 12

	// A worker of revision 0 times just one slice in a turn, so that is longer.
	loneSliceLength = 300 * time.Microsecond

	// In a round, each side gets turns at a cell for about cellLength in all.
	cellLength, minTurns, maxTurns = 20 * time.Millisecond, 2, 16

	// exactRounds is the number of rounds that take exact counts. Counts that seem to have changed
	// are taken in every round.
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
	if len(r.rounds) > 0 { // the call just made was cold
		last := r.rounds[len(r.rounds)-1].times
		call = max(last[base], last[changed])
	}
	req := p.turn(r.Cell.Cell, max(call, 1))
	var timed [2][]worker.Slice
	start := p.gauge.Now()
	for turn := 0; turn < minTurns || turn < maxTurns && p.gauge.Now()-start < cellLength; turn++ {
		// A call's time depends on where its frame lies, so each turn moves the stack. A side
		// that moved alone would have more chances of a fast slice, so both move or neither does.
		if p.revision() >= worker.ShiftRevision {
			req.Shift = p.firstShift + uint(turn)
		}
		// The sides strictly alternate. One that had two turns in a row would find warmer caches than the other.
		for _, side := range order(p.first) {
			rep, err := p.ask(side, req)
			if err != nil {
				return err
			}
			if req.Slices == 0 {
				probe := p.gauge.Glance()
				rep.Slices = []worker.Slice{{Ns: rep.NsPerOp, Ratio: probe.Ratio, Cycle: probe.Cycle}}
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

// revision returns the latest revision of the protocol that both sides know.
func (p workerPair) revision() int {
	return min(p.builds[base].Offer.Revision, p.builds[changed].Offer.Revision)
}

// turn returns the request for one turn of a cell, given the time of a call in nanoseconds.
func (p workerPair) turn(c worker.Cell, call float64) worker.Request {
	calls := func(length time.Duration) int { return max(1, int(float64(max(length, 500*p.gauge.Grain()))/call)) }
	if p.revision() == 0 {
		return worker.Request{Cell: c, Iterations: calls(loneSliceLength)}
	}
	// At least two, since the first finds the caches as the other build left them.
	return worker.Request{Cell: c, Iterations: calls(sliceLength), Slices: min(max(int(float64(turnLength)/call), 2), maxSlices)}
}

// setUp returns a round with only its exact counts, and the time of a call on the slower side.
func (p workerPair) setUp(r *Row) (this round, slowest float64, err error) {
	req := worker.Request{Cell: r.Cell.Cell, Light: len(r.rounds) >= exactRounds && len(r.changedCounts()) == 0}
	var lacks [2]string
	for _, side := range order(p.first) {
		if p.builds[side].Offer.Revision < req.Cell.Needs() {
			lacks[side] = "its gate is too old for this kind of cell"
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
