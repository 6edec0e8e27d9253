package schemes

import (
	"errors"
	"fmt"

	"example.com/dcled/field"
)

// The functions in this file work on every scheme. Each takes a faster path if the scheme or its
// client implements the matching optional interface.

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
