package timing

import (
	"maps"
	"runtime"
	"time"

	"example.com/dcled/results"
)

// A call that takes this long with its check drowns the cost of cold caches. It
// gets no warm-up, and no further calls to count its allocations.
const slowCall = 100 * time.Millisecond

// A Series takes samples of one operation, each of the same number of calls.
type Series struct {
	bench  *Bench
	op     results.Op
	target time.Duration
	allocs bool // whether to count them

	iterations int // 0 until calibrated
	slow       bool
	facts      results.Values // the same in every sample
}

// Series returns a series whose samples last about the target time, or one call.
func (b *Bench) Series(op results.Op, target time.Duration) *Series {
	return &Series{bench: b, op: op, target: target, allocs: op == results.Eval || op == results.Dec}
}

// Sample takes one sample, and says what a further one would cost. A sample of
// Eval is one line for the sum and, if there are several servers, one for each.
func (s *Series) Sample() (lines []results.Sample, cost time.Duration, err error) {
	if s.iterations == 0 {
		t, err := s.calibrate()
		if err != nil {
			return nil, 0, err
		}
		if s.slow {
			return s.lines(t), t.Wall, nil
		}
	}
	start := time.Now()
	if s.slow {
		runtime.GC()
	} else if err := s.bench.Warm(s.op); err != nil {
		return nil, 0, err
	}
	t, err := s.bench.Time(s.op, s.iterations)
	if err != nil {
		return nil, 0, err
	}
	return s.lines(t), time.Since(start), nil
}

func (s *Series) calibrate() (Timing, error) {
	t, err := s.bench.Calibrate(s.op, s.target)
	if err != nil {
		return t, err
	}
	s.iterations, s.slow = t.Iterations, t.Iterations == 1 && t.Wall >= slowCall
	if s.facts, err = s.bench.Sizes(s.op); err != nil {
		return t, err
	}
	if s.allocs && !s.slow {
		allocs, err := s.bench.Allocs(s.op)
		s.facts[results.AllocsPerOp] = float64(allocs)
		return t, err
	}
	return t, nil
}

func (s *Series) lines(t Timing) []results.Sample {
	values := maps.Clone(s.facts)
	values[results.NsPerOp] = t.NsPerOp()
	lines := []results.Sample{{Key: s.bench.Key(s.op), Iterations: t.Iterations, Values: values}}
	if len(t.Parts) > 1 {
		for j, part := range t.Parts {
			values := results.Values{results.NsPerOp: float64(part) / float64(t.Iterations)}
			lines = append(lines, results.Sample{Key: s.bench.Key(results.EvalOf(j + 1)), Iterations: t.Iterations, Values: values})
		}
	}
	return lines
}
