package timing

import (
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
)

// The methods in this file serve the gate, which starts new workers for every round.

func (b *Bench) workload() workloadID { return workloadID{b.Info().Modulus, b.size, b.degree} }

// Expected returns the plaintext result of the bench's program, or nil if no operation
// has needed it.
func (b *Bench) Expected() *field.Elem {
	if want, known := b.lab.wants[b.workload()]; known {
		return &want
	}
	return nil
}

// Expect takes what [Bench.Expected] returned in another process with the same seed.
func (b *Bench) Expect(want field.Elem) { b.lab.wants[b.workload()] = want }

// EncodedShares returns the scheme, the shares of server 1 and their encoding, once
// that encoding has been decoded and has given a right result.
func (b *Bench) EncodedShares() (_ schemes.Scheme, _ schemes.Shares, data []byte, err error) {
	if err := need(b.needShares, b.needSpotCheck); err != nil {
		return nil, nil, nil, err
	}
	shares := slices.Clone(b.shares)
	if data, err = shares[0].MarshalBinary(); err == nil {
		shares[0], err = b.scheme.DecodeShares(1, b.data.Labels, data)
	}
	if err == nil {
		_, err = b.solve(b.client, b.spotCheck, shares)
	}
	return b.scheme, b.shares[0], data, err
}

// Time times one slice of calls, after any set-up that they need, and then checks their outputs.
// Unlike a [Series] it neither warms up nor seeks a quiet core.
func (b *Bench) Time(op results.Op, iterations int) (quiet.Slice, error) {
	run, err := b.operation(op, 1)
	if err != nil {
		return quiet.Slice{}, err
	}
	whole, _, check, err := timeSlice(run, iterations, b.lab.gauge.Time)
	if err != nil {
		return whole, err
	}
	return whole, check()
}
