package timing

import (
	"maps"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
)

// fewInputs is the size of the small program that an estimate is scaled up from. It gives 55 quadratic terms.
// Those take several times as long as the encryption that ends Eval, and yet are short enough to fit into a
// quiet moment.
const fewInputs = 10

// An Estimate replaces a [Series] that would take too long. It times and checks the same operation
// under the same key on one input and on a few inputs. It scales only the difference, so fixed
// costs, such as the encryption that ends Eval, count once.
type Estimate struct {
	*estimator
	whole *Bench
	next  int // the index in pairs from which its next sample comes
}

// An estimator times one operation on one input and on a few. The estimates for all sizes share it, and each
// makes its sample number i from pairs[i].
type estimator struct {
	op       results.Op
	one, few *Series
	pairs    []pair
	open     pair            // the pair that is being taken
	quietOne schedule.Turn   // the last quiet sample on one input
	users    map[*Bench]bool // the sizes that share the cost
}

type estimatorID struct {
	op      results.Op
	few     workload.Size
	program string
	onlyFor *Bench // nil if all sizes share it
}

// A pair is a sample on one input and a sample on a few. It has nothing to do with a [Pairing].
type pair struct{ one, few schedule.Turn }

// Estimate returns the estimate of an operation, or nil if there is none. Only the time of a term-by-term
// scheme is known to scale in this way. target is as in [Bench.Series].
//
// The estimates for all sizes share their samples, unless paired is set. An estimate in a [Pairing] needs
// samples of its own, taken at the same moments as those of the cells that it is compared with.
func (b *Bench) Estimate(op results.Op, target time.Duration, paired bool) *Estimate {
	if !b.TermByTerm() || op == results.KeyGen || cell.IsStep(op) {
		return nil
	}
	smallest, few, ok := b.size.Shrunk(fewInputs)
	id := estimatorID{op: op, few: few, program: b.Key(op).Program}
	if paired {
		id.onlyFor = b
	}
	if !ok || few == b.size {
		return nil
	}
	one := b.resized(smallest)
	if op == results.Prepare && one.needProgram() == nil {
		if _, ok := one.timed.programs[0].(clearProgram); ok { // such a program is prepared without public-key work, so Prepare is quick
			return nil
		}
	}
	if b.estimators[id] == nil {
		b.estimators[id] = &estimator{op: op, users: map[*Bench]bool{}, one: one.Series(op, target), few: b.resized(id.few).Series(op, target)}
	}
	b.estimators[id].users[b] = true
	return &Estimate{estimator: b.estimators[id], whole: b}
}

// turn takes a turn on a few inputs or, once that sample is complete, on one input. When it has both
// samples it adds them as a pair. It reports whether it only waited for a quiet core.
func (e *estimator) turn() (waited bool, err error) {
	series, sample := e.few, &e.open.few
	if e.open.few.Lines != nil {
		series, sample = e.one, &e.open.one
	}
	if *sample, err = series.Turn(); err != nil {
		return false, err
	}
	if e.op == results.Dec { // Dec opens one ciphertext whatever n is, so nothing is scaled
		e.open.one.Lines = e.open.few.Lines
	}
	if e.open.few.Lines == nil || e.open.one.Lines == nil {
		return sample.Waited, nil
	}
	e.pairs = append(e.pairs, e.withQuietOne(e.open))
	e.open = pair{}
	return false, nil
}

// withQuietOne rescues a pair whose sample on a few inputs was quiet, but whose sample on one input was busy.
// The time on one input is only a small correction, so the last quiet sample of it can stand in.
func (e *estimator) withQuietOne(p pair) pair {
	switch {
	case p.one.Noise == 0:
		e.quietOne = p.one
	case p.few.Noise == 0 && e.quietOne.Lines != nil:
		line := e.quietOne.Lines[0]
		line.Values = maps.Clone(line.Values)
		line.Values[results.AsRan] = p.one.Lines[0].Values[results.AsRan]
		p.one = schedule.Turn{Lines: []results.Sample{line}, Cost: p.one.Cost}
	}
	return p
}

// Turn is like [Series.Turn]. A sample is one line, marked as estimated.
func (e *Estimate) Turn() (schedule.Turn, error) {
	if e.next == len(e.pairs) {
		if waited, err := e.turn(); err != nil || e.next == len(e.pairs) {
			return schedule.Turn{Left: 1, Waited: waited}, err
		}
	}
	p := e.pairs[e.next]
	e.next++
	return schedule.Turn{
		Lines: []results.Sample{e.line(p)}, Noise: max(p.one.Noise, p.few.Noise),
		Cost: (p.one.Cost + p.few.Cost) / time.Duration(len(e.users)),
	}, nil
}

// line scales a pair of samples up to a line for the full size.
func (e *Estimate) line(p pair) results.Sample {
	line := p.few.Lines[0]
	one := p.one.Lines[0].Values
	few := line.Values
	line.Key = e.whole.Key(e.op)
	line.Values = maps.Clone(few)
	line.Key.Estimated = true
	for _, unit := range []results.Unit{results.NsPerOp, results.AsRan} {
		line.Values[unit] = e.scale(one[unit], few[unit])
	}
	line.Values[results.QuietSlices] = min(one[results.QuietSlices], few[results.QuietSlices])
	if e.op == results.Eval { // the sizes grow by the terms that the small program lacks
		added := e.whole.programBytes(0, e.whole.size) - e.whole.programBytes(0, e.few.bench.size)
		line.Values[results.RequestBytes] += float64(e.whole.Info().Servers) * added
		if line.Values[results.KeptBytes] > 0 {
			line.Values[results.KeptBytes] += added
		}
	}
	delete(line.Values, results.ProgramBytes) // these three describe the small program
	delete(line.Values, results.AllocsPerOp)
	delete(line.Values, results.GCNs)
	return line
}

// Predict returns how long one call at the full size would take, from the first pair of samples.
func (e *Estimate) Predict() (time.Duration, error) {
	for len(e.pairs) == 0 {
		if _, err := e.turn(); err != nil {
			return 0, err
		}
	}
	return time.Duration(e.line(e.pairs[0]).Values[results.NsPerOp]), nil
}

// scale extends the straight line through the times on one and on a few inputs to the full size.
func (e *Estimate) scale(one, few float64) float64 {
	work := func(b *Bench) float64 {
		switch e.op {
		case results.Enc:
			return float64(b.size.N)
		case results.Eval:
			return float64(b.size.Products) // constant and linear terms need no public-key work
		}
		return float64(b.Terms())
	}
	if work(e.whole) == work(e.few.bench) { // the small program has as much of this work as the whole
		return few
	}
	each := max(few-one, 0) / (work(e.few.bench) - work(e.one.bench))
	return few + each*(work(e.whole)-work(e.few.bench))
}
