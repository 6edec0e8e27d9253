package schemes

import (
	"errors"
	"fmt"

	"example.com/dcled/field"
)

// The functions here work on every scheme. Each takes a quicker way if the scheme or
// its client has the optional interface that goes with it.

// A ProgramDecoder is a [Scheme] that works straight on the bytes of [EncodeProgram].
type ProgramDecoder interface {
	PrepareEncoded(program []byte) (Program, error)
	EvalEncoded(program []byte, batches ...Shares) (Answer, error)
}

// An EncodedDecrypter is a [Client] that works straight on the bytes of [EncodeProgram].
type EncodedDecrypter interface {
	DecryptEncoded(program []byte, answers []Answer) (field.Elem, error)
}

// A JointDecrypter is a [Client] that shares work between several programs.
type JointDecrypter interface {
	DecryptAll(programs []Program, answers [][]Answer) ([]field.Elem, error)
}

var errNoClient = errors.New("no client given")

// PrepareEncoded is [DecodeProgram] and then [Scheme.Prepare]. The result may go on
// reading program, which must therefore not change.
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

// EvalEncoded is a server's whole work on a program that comes with its request:
// [PrepareEncoded] and then [Scheme.Eval], keeping nothing of the program.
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

// DecryptAll is [Client.Decrypt] for each program, where answers[i] belongs to
// programs[i]. The paper's schemes derive their masks only once for neighbours in the
// list that have the same labels. If one program fails, no value is returned.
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
