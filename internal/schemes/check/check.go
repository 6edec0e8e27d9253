// Package check holds the argument checks that every scheme makes, so that all
// of them refuse the same input with the same words.
package check

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// MaxTabulated bounds the inputs of a batch of ciphertexts with a table, which takes twenty times their memory.
const MaxTabulated = 1 << 15

// Field checks the back end that a scheme is asked to run on. It is nil when the caller ignored
// the error of an unavailable back end.
func Field(scheme string, f field.Field) error {
	if f == nil {
		return fmt.Errorf("%w: %s was given a nil field", field.ErrUnavailable, scheme)
	}
	return nil
}

// Degree checks the degree that a scheme is asked to support.
func Degree(scheme string, degree, limit int) error {
	if degree != 2 && limit == 2 {
		return fmt.Errorf("%w %d: %s takes only degree 2", poly.ErrDegree, degree, scheme)
	}
	if degree < 2 || degree > limit {
		return fmt.Errorf("%w %d: %s takes from 2 up to its limit of %d", poly.ErrDegree, degree, scheme, limit)
	}
	return nil
}

// MaxThreads bounds the threads of one call.
const MaxThreads = 256

// Threads checks the number of threads that one call may use.
func Threads(threads int) error {
	if threads < 1 || threads > MaxThreads {
		return fmt.Errorf("%d threads: the number must be from 1 to %d", threads, MaxThreads)
	}
	return nil
}

// KeyBits checks the size that is asked of a public modulus N = PQ.
func KeyBits(bits int) error {
	const least, most = 1024, 8192
	if bits < least || bits > most || bits%128 != 0 {
		return fmt.Errorf("a key of %d bits: the size must be a multiple of 128 from %d to %d", bits, least, most)
	}
	return nil
}

// Program checks the arguments of Prepare, except for the range of the coefficients. Those are
// checked as they are read, which saves a pass over them.
func Program(info *schemes.Info, f *poly.Polynomial, labels *schemes.Labels) error {
	switch {
	case f == nil || f.Inputs() == 0:
		return errors.New("no polynomial given")
	case f.Degree() > info.Degree:
		return programDegree(info, f.Degree())
	case labels.Len() != f.Inputs():
		return fmt.Errorf("%d labels for a polynomial in %d inputs", labels.Len(), f.Inputs())
	}
	return nil
}

// Header checks the start of an encoded program, which is all that some clients need.
func Header(info *schemes.Info, program []byte) (*codec.Header, error) {
	h, err := codec.Parse(info.Modulus, program)
	if err != nil {
		return nil, err
	}
	return h, programDegree(info, h.Degree)
}

// Decode is [schemes.DecodeProgram] and then [Program]. Like the latter, it leaves
// the range of a dense program's coefficients to the pass that reads them.
func Decode(info *schemes.Info, program []byte) (f codec.Polynomial, labels *schemes.Labels, err error) {
	h, err := Header(info, program)
	if err != nil {
		return f, nil, err
	}
	if labels, err = schemes.DecodeLabels(h.Labels); err != nil {
		return f, nil, err
	}
	if f, err = h.Polynomial(); err == nil && f.Fingerprint == 0 {
		f.Fingerprint = fingerprint.Labels(labels) + fingerprint.Polynomial(f.Polynomial)
	}
	return f, labels, err
}

// Identify is [Header] for a client, which needs the fingerprint even of a program that has none.
func Identify(info *schemes.Info, program []byte) (*codec.Header, error) {
	h, err := Header(info, program)
	if err != nil || h.Fingerprint != 0 {
		return h, err
	}
	f, _, err := Decode(info, program)
	h.Fingerprint = f.Fingerprint
	return h, err
}

func programDegree(info *schemes.Info, degree int) error {
	if degree > info.Degree {
		return fmt.Errorf("%w %d: the limit of this %s is %d", poly.ErrDegree, degree, info.Name, info.Degree)
	}
	return nil
}

// Coefficient checks the coefficient of term k.
func Coefficient(m field.Modulus, k int, c field.Elem) error {
	if !m.Contains(c) {
		return codec.BadCoefficient(k)
	}
	return nil
}

// Messages checks the arguments of Encrypt. Its errors never show a message.
func Messages(info *schemes.Info, labels *schemes.Labels, messages []field.Elem) error {
	if labels.Len() == 0 || labels.Len() != len(messages) {
		return fmt.Errorf("%d labels for %d messages: there must be one label per message, and at least one message", labels.Len(), len(messages))
	}
	for i, m := range messages {
		if !info.Modulus.Contains(m) {
			return fmt.Errorf("%w: message %d is not less than the modulus", field.ErrEncoding, i)
		}
	}
	return nil
}

// Answers checks that there is one answer per server and, if the scheme has fingerprints, that each
// has the given key and subject. With an unknown key, the answers must agree on one.
func Answers(info *schemes.Info, answers []schemes.Answer, key fingerprint.Key, subject uint64) error {
	if len(answers) != info.Servers {
		return fmt.Errorf("%s needs one answer from each of %d servers, got %d", info.Name, info.Servers, len(answers))
	}
	if info.Fingerprint == 0 {
		return nil
	}
	var failures []error
	for j, answer := range answers {
		_, got, found := fingerprint.Cut(answer)
		key = cmp.Or(key, got.Key)
		err := got.Differs(fingerprint.Fingerprint{Server: j + 1, Key: key, Subject: subject})
		switch {
		case !found:
			failures = append(failures, &schemes.AnswerError{Server: j + 1, Err: codec.Malformed("it does not end with a fingerprint")})
		case err != nil:
			failures = append(failures, &schemes.AnswerError{Server: j + 1, Err: mixUp{err}})
		}
	}
	return errors.Join(failures...)
}

// A mixUp is a [schemes.ErrRejected] that says what was mixed up.
type mixUp struct{ cause error }

func (m mixUp) Error() string { return "rejected: " + m.cause.Error() }
func (mixUp) Unwrap() error   { return schemes.ErrRejected }

// Body returns an answer that has passed [Answers], without its fingerprint.
func Body(info *schemes.Info, answer schemes.Answer) []byte {
	return answer[:len(answer)-info.Fingerprint]
}

// Encoding checks the server and labels given to DecodeShares.
func Encoding(info *schemes.Info, server int, labels *schemes.Labels) error {
	if server < 1 || server > info.Servers {
		return fmt.Errorf("no server %d: %s has servers 1 to %d", server, info.Name, info.Servers)
	}
	if labels.Len() == 0 {
		return errors.New("shares need at least one label")
	}
	return nil
}

// Length checks the length of an encoding. One that grows with the number of labels
// must be counted in an int64, or it could wrap around on a 32-bit processor.
func Length[Size int | int64](data []byte, want Size) error {
	if Size(len(data)) != want {
		return fmt.Errorf("%w: got %d bytes, want %d", field.ErrEncoding, len(data), want)
	}
	return nil
}

// Foreign is the error for a program or shares that this scheme did not make.
func Foreign(info *schemes.Info, what string) error {
	return fmt.Errorf("%s not made by this %s on %s", what, info.Name, info.Backend)
}

// Server returns the server that all batches belong to.
func Server(batches []schemes.Shares) (int, error) {
	if len(batches) == 0 {
		return 0, fmt.Errorf("%w: no shares given", schemes.ErrMissingShare)
	}
	for _, b := range batches {
		if b == nil {
			return 0, fmt.Errorf("%w: a batch is nil", schemes.ErrMissingShare)
		}
		if b.Server() != batches[0].Server() {
			return 0, fmt.Errorf("shares of servers %d and %d given together", batches[0].Server(), b.Server())
		}
	}
	return batches[0].Server(), nil
}

// Relabel checks the argument of [schemes.Relabeler.Relabel]. It takes the fingerprint of p, and
// returns that of the new program.
func Relabel(p schemes.Program, labels *schemes.Labels, old uint64) (uint64, error) {
	if inputs := p.Labels().Len(); labels.Len() != inputs {
		return 0, fmt.Errorf("%d labels for a program with %d inputs", labels.Len(), inputs)
	}
	return old - fingerprint.Labels(p.Labels()) + fingerprint.Labels(labels), nil
}
