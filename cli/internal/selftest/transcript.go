package selftest

import (
	"fmt"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/internal/schemes/prf"
	"example.com/dcled/schemes"
)

// transcribe runs the case with the key that it specifies, without reducing its numbers.
func (c testCase) transcribe(scheme schemes.Scheme) (*record, error) {
	client, err := scheme.(*engine.Scheme).WithKey(engine.Key{Masks: prf.Key(*c.K1), Tags: prf.Key(*c.K2), Points: elems(c.S)})
	if err != nil {
		return nil, err
	}
	return c.run(scheme, client, func(n number) field.Elem { return field.Elem(n) })
}

// checkTranscript compares every share, answer and result of 2S-DCLED or 2S-VDCLED.
func (c testCase) checkTranscript(scheme schemes.Scheme) error {
	r, err := c.transcribe(scheme)
	if err != nil {
		return err
	}
	want := c.DCLED
	m := scheme.Info().Modulus
	if scheme.Info().Verifiable {
		want = c.VDCLED
	}
	if len(want.Answers) != len(r.answers) {
		return fmt.Errorf("there are %d answers, want %d", len(r.answers), len(want.Answers))
	}
	for j, shares := range []flat{want.Shares.Server1, want.Shares.Server2} {
		if err := compareEncoding(m, fmt.Sprint("the shares of server ", j+1), r.shares[j], shares); err != nil {
			return err
		}
		if err := compareEncoding(m, fmt.Sprint("the answer of server ", j+1), r.answers[j][:len(r.answers[j])-scheme.Info().Fingerprint], want.Answers[j]); err != nil {
			return err
		}
	}
	return r.check(field.Elem(*c.Result))
}

func compareEncoding(m field.Modulus, what string, data []byte, want flat) error {
	values := slices.Collect(slices.Chunk(data, m.Size()))
	if len(values) != len(want) {
		return fmt.Errorf("%s: %d values, want %d", what, len(values), len(want))
	}
	for i, value := range values {
		got, err := m.Decode(value)
		if err != nil {
			return err
		}
		if got != field.Elem(want[i]) {
			return fmt.Errorf("value %d in %s is %v, want %v", i+1, what, got, field.Elem(want[i]))
		}
	}
	return nil
}
