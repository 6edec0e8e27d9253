package timing

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/results"
)

// The methods in this file serve the gate, which starts new workers for every round.

func (b *Bench) workload() workloadID { return workloadID{b.Info().Modulus, b.size} }

// Expected returns the plaintext result of the bench's program, or nil if no operation
// has needed it, or if there are several.
func (b *Bench) Expected() *field.Elem {
	if wants := b.lab.wants[b.workload()]; len(wants) == 1 {
		return &wants[0]
	}
	return nil
}

// Expect takes what [Bench.Expected] returned in another process with the same seed.
func (b *Bench) Expect(want field.Elem) { b.lab.wants[b.workload()] = []field.Elem{want} }

// Time times one slice of calls, after any set-up that they need, and then checks their outputs.
// Unlike a [Series] it neither warms up nor seeks a quiet core.
func (b *Bench) Time(op results.Op, iterations int) (quiet.Slice, error) {
	run, err := b.operation(op, 1)
	if err != nil {
		return quiet.Slice{}, err
	}
	return b.lab.time(run, iterations)
}

// TimeCalls is [Bench.Time] for a step that the caller sets up.
func (l *Lab) TimeCalls(next func() Call, iterations int) (quiet.Slice, error) {
	return l.time(calls(next), iterations)
}

func (l *Lab) time(run operation, iterations int) (quiet.Slice, error) {
	whole, _, check, err := timeSlice(run, iterations, l.gauge.Time)
	if err != nil {
		return whole, err
	}
	return whole, check()
}
