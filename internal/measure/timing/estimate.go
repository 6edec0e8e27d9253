package timing

import (
	"time"

	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
)

// partInputs gives 136 quadratic terms, which outweigh the final encryption
// several times and still take well under a second.
const partInputs = 16

// An Estimate stands in for a [Series] that would take too long. It times the
// same operation under the same key on one input and on a few, checked as ever,
// and scales only the difference: fixed costs, such as the encryption that ends
// Eval, count once.
type Estimate struct {
	*estimator
	whole *Bench
}

// An estimator is what the estimates of one operation share, whatever their n.
type estimator struct {
	op          results.Op
	least, part *Series
	first       *points // nil until sampled
}

type estimatorID struct {
	op   results.Op
	part workload.Size
}

// points are the nanoseconds of one call on the least and on the part.
type points struct{ least, part float64 }

// Estimate returns the estimate of an operation, or nil if there is none: only
// the time of a term-by-term scheme is known to scale in this way.
func (b *Bench) Estimate(op results.Op, target time.Duration) *Estimate {
	if !b.TermByTerm() || b.size.Shrunk(partInputs) == b.size || op == results.KeyGen {
		return nil
	}
	id := estimatorID{op, b.size.Shrunk(partInputs)}
	if b.estimators[id] == nil {
		series := func(n int) *Series { return &Series{bench: b.bench(b.size.Shrunk(n)), op: op, target: target} }
		b.estimators[id] = &estimator{op: op, least: series(1), part: series(partInputs)}
	}
	return &Estimate{b.estimators[id], b}
}

// Sample is like [Series.Sample]. It returns one line, marked as estimated.
func (e *Estimate) Sample() ([]results.Sample, time.Duration, error) {
	lines, cost, err := e.part.Sample()
	if err != nil {
		return nil, 0, err
	}
	line := lines[0]
	p := points{line.Values[results.NsPerOp], line.Values[results.NsPerOp]}

	// Dec opens one ciphertext of one size whatever n, so its line is flat.
	if e.op != results.Dec {
		least, more, err := e.least.Sample()
		if err != nil {
			return nil, 0, err
		}
		p.least, cost = least[0].Values[results.NsPerOp], cost+more
	}
	if e.first == nil {
		e.first = &p
	}
	line.Key = e.whole.Key(e.op)
	line.Key.Estimated, line.Values[results.NsPerOp] = true, e.scale(p)
	return []results.Sample{line}, cost, nil
}

// Predict returns how long one call in full would take. It answers alike every
// time, so that a cell does not change its mind about being run in full.
func (e *Estimate) Predict() (time.Duration, error) {
	if e.first == nil {
		if _, _, err := e.Sample(); err != nil {
			return 0, err
		}
	}
	return time.Duration(e.scale(*e.first)), nil
}

// scale continues the line through the points as far as the whole.
func (e *Estimate) scale(p points) float64 {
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
		return p.part
	}
	each := max(p.part-p.least, 0) / (work(e.part.bench) - work(e.least.bench))
	return p.part + each*(work(e.whole)-work(e.part.bench))
}
