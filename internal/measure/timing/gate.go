package timing

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/results"
)

// The methods in this file serve the gate (package gate), which decides for itself when and where calls run. It
// starts new processes again and again, so it hands the plaintext result from one to the next instead of having
// each compute it.

func (b *Bench) workload() workloadID { return workloadID{b.Info().Modulus, b.size} }

// Expected returns the plaintext result of the bench's program. It returns nil if no operation has needed that
// yet, or if the bench has several programs.
func (b *Bench) Expected() *field.Elem {
	if wants := b.lab.wants[b.workload()]; len(wants) == 1 {
		return &wants[0]
	}
	return nil
}

// Expect sets the plaintext result, which saves computing it. want must be what [Bench.Expected] returned in
// another process with the same seed.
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
