package schemes

import (
	"errors"
	"fmt"

	"example.com/dcled/field"
)

// All functions in this file but [Relabel] work on every scheme. Each takes a faster path if the scheme
// or its client implements the matching optional interface.

// A ProgramDecoder is a [Scheme] that works directly on the bytes of [EncodeProgram]. The
// functions [PrepareEncoded] and [EvalEncoded] use it when they can.
type ProgramDecoder interface {
	PrepareEncoded(program []byte) (Program, error)
	EvalEncoded(program []byte, batches ...Shares) (Answer, error)
}

// An EncodedDecrypter is a [Client] that works directly on the bytes of [EncodeProgram]. The
// function [DecryptEncoded] uses it when it can.
type EncodedDecrypter interface {
	DecryptEncoded(program []byte, answers []Answer) (field.Elem, error)
}

// A JointDecrypter is a [Client] that decrypts several programs faster together than one by one.
// The function [DecryptAll] uses it when it can.
type JointDecrypter interface {
	DecryptAll(programs []Program, answers [][]Answer) ([]field.Elem, error)
}

// A Relabeler is a [Program] that can be bound to other labels, in a time that does not grow with
// its terms. The programs of all built-in schemes are. See [Relabel].
type Relabeler interface {
	Relabel(labels *Labels) (Program, error)
}

// A Tabulator is a [Scheme] whose servers can spend time and memory once on a batch that they store,
// to make every later Eval on it faster. See [Tabulate].
type Tabulator interface {
	Tabulate(batch Shares) (_ Shares, size int, _ error)
}

// Relabel returns a program with the polynomial of p, whose input i is the message with label i. That is
// how a polynomial that has been prepared once is used on new data. p stays as it is. If p is no
// [Relabeler], the error wraps [errors.ErrUnsupported]; use [Scheme.Prepare] again then.
func Relabel(p Program, labels *Labels) (Program, error) {
	if r, ok := p.(Relabeler); ok {
		return r.Relabel(labels)
	}
	return nil, fmt.Errorf("%w: this scheme's programs cannot be reused on other labels, since they are no schemes.Relabeler", errors.ErrUnsupported)
}

// Tabulate returns shares to use in the place of batch, and the size in bytes of the tables that they
// have beside it. If s is no [Tabulator], that is batch itself and 0. It needs no key.
func Tabulate(s Scheme, batch Shares) (_ Shares, size int, _ error) {
	if t, ok := s.(Tabulator); ok {
		return t.Tabulate(batch)
	}
	return batch, 0, nil
}

var errNoClient = errors.New("no client given")

// PrepareEncoded is [DecodeProgram] followed by [Scheme.Prepare]. The result may keep reading
// program, so the caller must not change those bytes.
func PrepareEncoded(s Scheme, program []byte) (Program, error) {
	if d, ok := s.(ProgramDecoder); ok {
		return d.PrepareEncoded(program)
	}
	if s == nil {
		return nil, errors.New("no scheme given")
	}
	f, labels, err := DecodeProgram(s.Info().Modulus, program)
	if err != nil {
		return nil, err
	}
	return s.Prepare(f, labels)
}

// EvalEncoded evaluates an encoded program once, as a server does when the program comes with
// the request. It is [PrepareEncoded] followed by [Scheme.Eval], and keeps nothing of the
// program.
func EvalEncoded(s Scheme, program []byte, batches ...Shares) (Answer, error) {
	if d, ok := s.(ProgramDecoder); ok {
		return d.EvalEncoded(program, batches...)
	}
	p, err := PrepareEncoded(s, program)
	if err != nil {
		return nil, err
	}
	return s.Eval(p, batches...)
}

// DecryptEncoded is [Client.Decrypt] for an encoded program; c is a client of s. It
// reads, and checks, only as much of the program as the client needs.
func DecryptEncoded(s Scheme, c Client, program []byte, answers []Answer) (field.Elem, error) {
	if d, ok := unguarded(c).(EncodedDecrypter); ok {
		return d.DecryptEncoded(program, answers)
	}
	if c == nil {
		return field.Elem{}, errNoClient
	}
	p, err := PrepareEncoded(s, program)
	if err != nil {
		return field.Elem{}, err
	}
	return c.Decrypt(p, answers)
}

// DecryptAll is [Client.Decrypt] for each program, where answers[i] belongs to programs[i]. When
// consecutive programs have the same labels, the paper's schemes derive the masks only once. If
// one program fails, no value is returned.
func DecryptAll(c Client, programs []Program, answers [][]Answer) ([]field.Elem, error) {
	if d, ok := unguarded(c).(JointDecrypter); ok {
		return d.DecryptAll(programs, answers)
	}
	if c == nil {
		return nil, errNoClient
	}
	if len(answers) != len(programs) {
		return nil, fmt.Errorf("%d lists of answers for %d programs", len(answers), len(programs))
	}
	values := make([]field.Elem, len(programs))
	for i, p := range programs {
		var err error
		if values[i], err = c.Decrypt(p, answers[i]); err != nil {
			return nil, err
		}
	}
	return values, nil
}
