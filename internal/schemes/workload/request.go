package workload

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// The functions in this file do for all programs of a request what package schemes does for one.

// each returns the result for each item, or the first error.
func each[From, To any](items []From, do func(From) (To, error)) (results []To, err error) {
	results = make([]To, len(items))
	for i, item := range items {
		if results[i], err = do(item); err != nil {
			return nil, err
		}
	}
	return results, nil
}

// Prepare prepares each of fs.
func Prepare(s schemes.Scheme, fs []*poly.Polynomial, labels *schemes.Labels) ([]schemes.Program, error) {
	return each(fs, func(f *poly.Polynomial) (schemes.Program, error) { return s.Prepare(f, labels) })
}

// Encode encodes each of fs.
func Encode(m field.Modulus, fs []*poly.Polynomial, labels *schemes.Labels) ([][]byte, error) {
	return each(fs, func(f *poly.Polynomial) ([]byte, error) { return schemes.EncodeProgram(m, f, labels) })
}

// Relabel binds each program to the labels.
func Relabel(programs []schemes.Program, labels *schemes.Labels) ([]schemes.Program, error) {
	return each(programs, func(p schemes.Program) (schemes.Program, error) { return schemes.Relabel(p, labels) })
}

// Reuse binds a program to encoded labels. Each timed call decodes them anew, as a server must, so none
// finds what an earlier call has worked out about them.
func Reuse(p schemes.Program, encodedLabels []byte) (schemes.Program, error) {
	labels, err := schemes.DecodeLabels(encodedLabels)
	if err != nil {
		return nil, err
	}
	return schemes.Relabel(p, labels)
}

// A Request is some programs on the same inputs, in one of the forms from which a call can start.
type Request struct {
	Prepared []schemes.Program
	Labels   []byte   // encoded; if set, each call binds the prepared programs to these
	Encoded  [][]byte // if set, each call starts from these instead
}

// Len returns the number of programs.
func (r *Request) Len() int { return max(len(r.Prepared), len(r.Encoded)) }

// Program returns program i, ready for use.
func (r *Request) Program(s schemes.Scheme, i int) (schemes.Program, error) {
	switch {
	case r.Encoded != nil:
		return schemes.PrepareEncoded(s, r.Encoded[i])
	case r.Labels != nil:
		return Reuse(r.Prepared[i], r.Labels)
	}
	return r.Prepared[i], nil
}

// Eval answers program i.
func (r *Request) Eval(s schemes.Scheme, i int, batches []schemes.Shares) (schemes.Answer, error) {
	if r.Encoded != nil {
		return schemes.EvalEncoded(s, r.Encoded[i], batches...)
	}
	p, err := r.Program(s, i)
	if err != nil {
		return nil, err
	}
	return s.Eval(p, batches...)
}

// Decrypt sets the value of each program, given the answers to what was [locate.Asked]. Several programs are
// decrypted together, as a client would.
func (r *Request) Decrypt(values []field.Elem, s schemes.Scheme, c schemes.Client, answers [][]schemes.Answer) (err error) {
	if len(r.Encoded) == 1 {
		values[0], err = schemes.DecryptEncoded(s, c, r.Encoded[0], answers[0])
		return err
	}
	if len(values) == 1 {
		p, err := r.Program(s, 0)
		if err == nil {
			values[0], err = c.Decrypt(p, answers[0])
		}
		return err
	}
	programs := make([]schemes.Program, len(values))
	for i := range programs {
		if programs[i], err = r.Program(s, i); err != nil {
			return err
		}
	}
	all, err := schemes.DecryptAll(c, programs, locate.ForEach(answers, len(programs)))
	copy(values, all)
	return err
}
