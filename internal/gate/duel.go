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

	// In a round, each side gets an even number of turns at a cell, for about duelLength in all.
	duelLength, maxTurns = 20 * time.Millisecond, 16

	// exactRounds is how many rounds count exact figures, unless those seem to have changed.
	exactRounds = 3
)

// A duel is the two workers of one round.
type duel struct {
	gauge   *quiet.Gauge
	builds  [2]Build
	workers [2]process
	first   int // the side that sets up first
}

// measure adds one round to the row.
func (d duel) measure(r *Row) error {
	this, call, err := d.setUp(r)
	if err != nil || r.oneSided() {
		return err
	}
	if len(r.rounds) > 0 { // the call just made was cold
		last := r.rounds[len(r.rounds)-1].times
		call = max(last[base], last[changed])
	}
	req := d.turn(r.Cell.Cell, max(call, 1))
	var timed [2][]worker.Slice
	for i, start := 0, d.gauge.Now(); i == 0 || i%2 == 1 || i < maxTurns && d.gauge.Now()-start < duelLength; i++ {
		for _, side := range order((d.first + i) % 2) { // each goes first as often as the other, so that drift cancels
			rep, err := d.ask(side, req)
			if err != nil {
				return err
			}
			if req.Slices == 0 {
				probe := d.gauge.Glance()
				rep.Slices = []worker.Slice{{Ns: rep.NsPerOp, Ratio: probe.Ratio, Cycle: probe.Cycle}}
			}
			if len(rep.Slices) == 0 || slices.ContainsFunc(rep.Slices, func(s worker.Slice) bool { return !(s.Ns > 0) }) {
				return fmt.Errorf("%s: %s", d.builds[side].Name, cmp.Or(rep.Unknown, "the clock is too coarse to time a slice"))
			}
			timed[side] = append(timed[side], rep.Slices...)
		}
	}
	this.iterations = req.Iterations
	this.summarize(d.gauge, timed)
	r.rounds = append(r.rounds, this)
	return nil
}

// turn returns the request for one turn at a cell whose call takes so many nanoseconds.
func (d duel) turn(c worker.Cell, call float64) worker.Request {
	calls := func(length time.Duration) int { return max(1, int(float64(max(length, 500*d.gauge.Grain()))/call)) }
	if min(d.builds[base].Offer.Revision, d.builds[changed].Offer.Revision) == 0 {
		return worker.Request{Cell: c, Iterations: calls(loneSliceLength)}
	}
	// At least two, since the first finds the caches as the other build left them.
	return worker.Request{Cell: c, Iterations: calls(sliceLength), Slices: min(max(int(float64(turnLength)/call), 2), maxSlices)}
}

// setUp returns a round with only its exact figures, and the time of a call on the slower side.
func (d duel) setUp(r *Row) (this round, slowest float64, err error) {
	req := worker.Request{Cell: r.Cell.Cell, Light: len(r.rounds) >= exactRounds && len(r.changedFigures()) == 0}
	var lacks [2]string
	for _, side := range order(d.first) {
		if d.builds[side].Offer.Revision < req.Cell.Needs() {
			lacks[side] = "its gate is too old for this kind of cell"
			continue
		}
		req.Want = r.wants[side]
		rep, err := d.ask(side, req)
		if err != nil {
			return this, 0, err
		}
		lacks[side], this.exact[side], r.wants[side] = rep.Unknown, rep.Exact, cmp.Or(rep.Want, r.wants[side])
		slowest = max(slowest, rep.NsPerOp)
	}
	switch r.Why = cmp.Or(lacks[changed], lacks[base]); {
	case lacks[base] != "" && lacks[changed] != "":
		r.Outcome = Neither
	case lacks[base] != "":
		r.Outcome = OnlyNew
	case lacks[changed] != "":
		r.Outcome = OnlyBase
	}
	return this, slowest, nil
}

func (d duel) ask(side int, req worker.Request) (worker.Reply, error) {
	rep, err := d.workers[side].ask(req)
	switch {
	case rep.Wrong:
		err = fmt.Errorf("%w (%s)", finding.ErrWrongResult, rep.Error)
	case rep.Error != "":
		err = errors.New(rep.Error)
	}
	if err != nil {
		return rep, fmt.Errorf("%s: %w", d.builds[side].Name, err)
	}
	return rep, nil
}
