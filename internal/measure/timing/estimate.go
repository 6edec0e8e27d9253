package timing

import (
	"maps"
	"time"

	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
)

// partInputs gives 55 quadratic terms. They outweigh the final encryption several
// times, and are still short enough to find a quiet moment.
const partInputs = 10

// An Estimate stands in for a [Series] that would take too long. It times the
// same operation under the same key on one input and on a few, checked as ever,
// and scales only the difference: fixed costs, such as the encryption that ends
// Eval, count once.
type Estimate struct {
	*estimator
	whole *Bench
	next  int // the pair that its next sample comes from
}

// An estimator is what the estimates of one operation share, whatever their size.
// Sample i of each comes from its pair number i.
type estimator struct {
	op          results.Op
	least, part *Series
	pairs       []pair
	open        pair
	users       map[*Bench]bool // the sizes that share the cost
}

type estimatorID struct {
	op         results.Op
	part       workload.Size
	newProgram bool
}

// A pair is one sample of the least and one of the part.
type pair struct{ least, part schedule.Turn }

// Estimate returns the estimate of an operation, or nil if there is none: only
// the time of a term-by-term scheme is known to scale in this way.
func (b *Bench) Estimate(op results.Op, target time.Duration) *Estimate {
	id := estimatorID{op, b.size.Shrunk(partInputs), b.Key(op).Program != ""}
	if !b.TermByTerm() || id.part == b.size || op == results.KeyGen {
		return nil
	}
	least := b.resized(b.size.Shrunk(1))
	if op == results.Prepare && least.needProgram() == nil {
		if _, ok := least.timed.program.(clearProgram); ok { // then nothing about it is slow
			return nil
		}
	}
	if b.estimators[id] == nil {
		b.estimators[id] = &estimator{op: op, users: map[*Bench]bool{}, least: least.Series(op, target), part: b.resized(id.part).Series(op, target)}
	}
	b.estimators[id].users[b] = true
	return &Estimate{estimator: b.estimators[id], whole: b}
}

// turn takes a turn of the part or else of the least, and closes a pair when it has both.
func (e *estimator) turn() (err error) {
	if e.open.part.Lines == nil {
		e.open.part, err = e.part.Turn()
	} else {
		e.open.least, err = e.least.Turn()
	}
	if e.op == results.Dec { // it opens one ciphertext of one size whatever n, so its line is flat
		e.open.least.Lines = e.open.part.Lines
	}
	if err == nil && e.open.part.Lines != nil && e.open.least.Lines != nil {
		closed := e.open
		e.pairs, e.open = append(e.pairs, closed), pair{}
		// A quiet sample of the least waits for a quiet one of the part.
		if closed.least.Noise == 0 && closed.part.Noise > 0 {
			e.open.least = schedule.Turn{Lines: closed.least.Lines}
		}
	}
	return err
}

// Turn is like [Series.Turn]. A sample is one line, marked as estimated.
func (e *Estimate) Turn() (schedule.Turn, error) {
	if e.next == len(e.pairs) {
		if err := e.turn(); err != nil || e.next == len(e.pairs) {
			return schedule.Turn{Left: 1}, err
		}
	}
	p := e.pairs[e.next]
	e.next++
	return schedule.Turn{
		Lines: []results.Sample{e.line(p)}, Noise: max(p.least.Noise, p.part.Noise),
		Cost: (p.least.Cost + p.part.Cost) / time.Duration(len(e.users)),
	}, nil
}

func (e *Estimate) line(p pair) results.Sample {
	line, least := p.part.Lines[0], p.least.Lines[0].Values
	part := line.Values
	line.Key, line.Values = e.whole.Key(e.op), maps.Clone(part)
	line.Key.Estimated = true
	for _, unit := range []results.Unit{results.NsPerOp, results.AsRan} {
		line.Values[unit] = e.scale(least[unit], part[unit])
	}
	line.Values[results.QuietSlices] = min(least[results.QuietSlices], part[results.QuietSlices])
	delete(line.Values, results.ProgramBytes) // the part's
	delete(line.Values, results.AllocsPerOp)
	delete(line.Values, results.GCNs)
	return line
}

// Predict returns how long one call in full would take. It answers alike every
// time, so that a cell does not change its mind about being run in full.
func (e *Estimate) Predict() (time.Duration, error) {
	for len(e.pairs) == 0 {
		if err := e.turn(); err != nil {
			return 0, err
		}
	}
	return time.Duration(e.line(e.pairs[0]).Values[results.NsPerOp]), nil
}

// scale continues the line through the times of the least and the part as far as the whole.
func (e *Estimate) scale(least, part float64) float64 {
	work := func(b *Bench) float64 {
		switch e.op {
		case results.Enc:
			return float64(b.size.N)
		case results.Eval:
			return float64(b.size.Products(b.degree)) // constant and linear terms need no public-key work
		}
		return float64(b.Terms())
	}
	if work(e.whole) == work(e.part.bench) { // only the inputs or only the terms were cut
		return part
	}
	each := max(part-least, 0) / (work(e.part.bench) - work(e.least.bench))
	return part + each*(work(e.whole)-work(e.part.bench))
}
