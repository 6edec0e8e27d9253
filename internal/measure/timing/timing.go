package timing

import (
	"fmt"
	"time"

	"example.com/dcled/results"
)

// A Timing is the time of some checked calls of one operation.
type Timing struct {
	Iterations int
	// Parts holds the total time of the calls: one entry per server for Eval, and otherwise a single
	// entry.
	Parts []time.Duration
}

// Elapsed returns the time of all calls.
func (t Timing) Elapsed() (sum time.Duration) {
	for _, part := range t.Parts {
		sum += part
	}
	return sum
}

// NsPerOp returns the time of one call; for Eval, of one call at every server.
func (t Timing) NsPerOp() float64 { return float64(t.Elapsed()) / float64(t.Iterations) }

// Time times calls of KeyGen, Enc, Prepare, Eval or Dec, after any set-up that they
// need. It keeps every output until it has checked it, so memory grows with the
// iterations. Unlike a [Series] it neither warms up nor looks at the state of the core.
func (b *Bench) Time(op results.Op, iterations int) (Timing, error) {
	if iterations < 1 {
		return Timing{}, fmt.Errorf("%d iterations: there must be at least one", iterations)
	}
	run, err := b.operation(op, 1)
	if err != nil {
		return Timing{}, err
	}
	t, now := Timing{Iterations: iterations}, b.lab.gauge.Now
	check, err := run(iterations, func(loop func() error) error {
		start := now()
		err := loop()
		t.Parts = append(t.Parts, now()-start)
		return err
	})
	if err != nil {
		return t, err
	}
	return t, check()
}
