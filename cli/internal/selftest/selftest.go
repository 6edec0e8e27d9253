// Package selftest checks this build, on this processor, against known answers.
package selftest

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/dcled/baseline/dced"
	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/bigint"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/schemes/prf"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/vdcled"
)

// keyBits is the key size for running programs through the public-key baselines.
// Paillier's own vectors are at the full 3072 bits.
const keyBits = 1024

// A checklist runs checks, prints one line for each and counts the outcomes.
type checklist struct {
	out    io.Writer
	only   string // if set, the scheme or back end that a check must be about
	passed int
	failed []string
}

func (s *checklist) includes(about ...string) bool {
	return s.only == "" || slices.Contains(about, s.only)
}

// run makes a check that is about some schemes and back ends.
func (s *checklist) run(name string, check func() error, about ...string) {
	if !s.includes(about...) {
		return
	}
	if err := check(); err != nil {
		s.failed = append(s.failed, name)
		fmt.Fprintf(s.out, "FAIL  %s: %v\n", name, err)
		return
	}
	s.passed++
	fmt.Fprintf(s.out, "ok    %s\n", name)
}

// Run checks the primitives, and entries from other modules by the conformance suites. Then it checks
// 2S-DCLED and 2S-VDCLED value by value on every
// back end at the vectors' prime, then the results of every scheme on every back
// end. A mismatch gives [finding.ErrWrongResult]; any other error means that
// the vectors cannot be used.
//
// If only is not empty, it checks just the scheme or back end of that name, and by its conformance suite
// even if it is built in.
func Run(out io.Writer, cat catalog.Catalog, v *Vectors, only string) error {
	if only != "" {
		_, noScheme := cat.Scheme(only)
		f, noBackend := cat.NewField(only)
		if noScheme != nil && noBackend != nil {
			return fmt.Errorf("--only: %w; %w", noScheme, noBackend)
		}
		if noScheme != nil {
			only = f.Name() // what auto stands for
		}
	}
	reference, err := bigint.NewMod(field.Elem(*v.P).Big())
	if err != nil {
		return err
	}
	for _, c := range v.Cases {
		if _, err := c.transcribe(vdcled.New(reference)); err != nil {
			return fmt.Errorf("case %q: %w", c.Name, err)
		}
	}

	s := &checklist{out: out, only: only}
	s.run("AES-CMAC against RFC 4493", prf.SelfTest)
	s.run("Paillier at 3072 bits, on every big-number library", dced.SelfTest)
	s.checkConformance(cat)
	fields := []field.Field{reference}
	for _, b := range cat.Backends {
		f, err := cat.NewField(b.Name)
		if err != nil && s.includes(b.Name) {
			fmt.Fprintf(out, "skip  %v\n", err)
		}
		if err == nil && f.Modulus() == reference.Modulus() && f.Name() != reference.Name() {
			fields = append(fields, f)
		}
	}
	for _, f := range fields {
		for _, scheme := range []schemes.Scheme{dcled.New(f), vdcled.New(f)} {
			name := scheme.Info().Name
			check := func() error { return v.each(func(c testCase) error { return c.checkTranscript(scheme) }) }
			s.run(fmt.Sprintf("%s on %s: every share, answer and result", name, f.Name()), check, name, f.Name())
		}
	}
	for _, entry := range cat.Schemes {
		var seen []string
		for _, f := range cat.Available() {
			scheme, err := cat.NewScheme(catalog.Config{Scheme: entry.Name, Backend: f.Name(), Bits: keyBits})
			if err != nil {
				return err
			}
			if backend := scheme.Info().Backend; !slices.Contains(seen, backend) {
				seen = append(seen, backend)
				s.run(fmt.Sprintf("%s on %s: results", entry.Name, backend), func() error { return v.checkResults(scheme) }, entry.Name, backend)
			}
		}
	}
	fmt.Fprintf(out, "%d checks on %d cases: %d failed\n", s.passed+len(s.failed), len(v.Cases), len(s.failed))
	if len(s.failed) > 0 {
		return fmt.Errorf("%w in these checks:\n  %s", finding.ErrWrongResult, strings.Join(s.failed, "\n  "))
	}
	return nil
}

func (v *Vectors) each(check func(testCase) error) error {
	for _, c := range v.Cases {
		if err := check(c); err != nil {
			return fmt.Errorf("case %q: %w", c.Name, err)
		}
	}
	return nil
}

// checkResults runs every case under one fresh key, whose shares go nowhere. If the scheme's modulus is not that of the
// vectors, the numbers are reduced, and evaluating the plaintext gives the expected result.
func (v *Vectors) checkResults(scheme schemes.Scheme) error {
	m := scheme.Info().Modulus
	native := m == field.Modulus(*v.P)
	client, err := scheme.KeyGen()
	if err != nil {
		return err
	}
	cases := 0
	return v.each(func(c testCase) error {
		cases++ // the cases have the same labels, which one key may use only once
		c.Labels = slices.Clone(c.Labels)
		for i, label := range c.Labels {
			c.Labels[i] = fmt.Sprint(cases, "/", label)
		}
		r, err := c.run(scheme, client, func(n number) field.Elem { return m.Reduce(field.Elem(n).Big()) })
		if err != nil {
			return err
		}
		want := r.plaintext
		if native {
			want = field.Elem(*c.Result)
		}
		return r.check(want)
	})
}

// A record is all that one run of a case produced.
type record struct {
	shares            [][]byte
	answers           []schemes.Answer
	result, plaintext field.Elem
	failure           error // of decryption
}

func (c testCase) run(scheme schemes.Scheme, client schemes.Client, convert func(number) field.Elem) (*record, error) {
	labels, err := schemes.NewLabels(c.Labels...)
	if err != nil {
		return nil, err
	}
	var messages []field.Elem
	for _, m := range c.Messages {
		messages = append(messages, convert(m))
	}
	b := poly.NewBuilder(labels.Len())
	for _, t := range c.Terms {
		b.Add(convert(t.Coefficient), t.Inputs...)
	}
	f, err := b.Build()
	if err != nil {
		return nil, err
	}
	shares, encryptErr := client.Encrypt(labels, messages)
	program, prepareErr := scheme.Prepare(f, labels)
	if err := errors.Join(encryptErr, prepareErr); err != nil {
		return nil, err
	}
	r := new(record)
	for _, sh := range shares {
		data, marshalErr := sh.MarshalBinary()
		answer, evalErr := scheme.Eval(program, sh)
		if err := errors.Join(marshalErr, evalErr); err != nil {
			return nil, err
		}
		r.shares = append(r.shares, data[:len(data)-scheme.Info().Fingerprint])
		r.answers = append(r.answers, answer)
	}
	r.result, r.failure = client.Decrypt(program, r.answers)
	r.plaintext, err = f.Eval(scheme.Info().Modulus, messages)
	return r, err
}

func (r *record) check(want field.Elem) error {
	if r.failure == nil && r.result != want {
		return fmt.Errorf("the result is %v, want %v", r.result, want)
	}
	return r.failure
}
