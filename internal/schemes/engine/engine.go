// Package engine runs every scheme in which servers hold combinations of a
// message and its masks and answer with evaluations of the program. A scheme is
// a [Spec]; keys, shares, tags and encodings are the same for all and live here.
package engine

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// Message returns the message m, for use in [Server.Holds].
func Message() formula.Value { return formula.Var(0) }

// Mask returns F_K(label, i), for use in [Server.Holds] and [Spec.Client].
func Mask(i int) formula.Value { return formula.Var(1 + i) }

// A Spec is the formulas of a scheme. The program's value is the sum of the
// servers' weighted answers and the client's formula.
type Spec struct {
	Degree  int
	Masks   int
	Servers []Server
	Client  formula.Formula

	// Random draws the masks from crypto/rand instead of the PRF. The client
	// cannot use them again, so it has no formula.
	Random bool
}

// A Server is one server's part of a [Spec].
type Server struct {
	Holds []formula.Value

	// Answer is given one variable for each held value and nothing else, so a
	// server's formula cannot mention what that server does not hold.
	Answer func(held []formula.Value) formula.Formula

	Weight int
}

// Evaluates returns the server that holds x and answers with the program at x.
func Evaluates(x formula.Value, weight int) Server {
	answer := func(held []formula.Value) formula.Formula { return formula.F(held[0]) }
	return Server{[]formula.Value{x}, answer, weight}
}

// New returns the scheme with the given formulas: a [*Scheme], unless f is nil.
func New(name string, f field.Field, spec Spec) schemes.Scheme { return build(name, f, spec, false) }

// NewVerifiable returns the scheme with the given formulas and a tag on every
// held value (section 4 of the paper).
//
// A value y becomes the line y + X(r - y)/s, where r comes from a second PRF key
// and s is a secret of the client's, one for each server. The server runs its
// formula on lines. At X = s its answer must equal the formula on the r values,
// which the client can compute; at X = 0 it is the untagged answer.
func NewVerifiable(name string, f field.Field, spec Spec) schemes.Scheme {
	return build(name, f, spec, true)
}

// Scheme implements [schemes.Scheme].
type Scheme struct {
	info  schemes.Info
	id    string // equal for schemes whose programs and shares fit each other
	field field.Field
	spec  Spec

	// width is the number of coefficients of a held value, and answerWidth of an answer.
	width, answerWidth int

	servers []server

	// The client's plan runs on the masks and then on each server's r values.
	// Output 0 is its own formula, and output j checks server j.
	client plan
	// Decryption derives only masks firstMask to lastMask-1.
	firstMask, lastMask int
	tagCount            int // held values over all servers, if they are tagged
}

type server struct {
	holds    []combination
	plan     plan
	weight   weight
	firstTag int
}

func build(name string, f field.Field, spec Spec, verifiable bool) schemes.Scheme {
	if err := check.Field(name, f); err != nil {
		return unusable{name, err}
	}
	s := &Scheme{field: f, spec: spec, width: 1, answerWidth: 1}
	s.info = schemes.Info{
		Name: name, Backend: f.Name(), Modulus: f.Modulus(),
		Servers: len(spec.Servers), Degree: spec.Degree, Verifiable: verifiable, Assumption: "PRF (AES)",
	}
	switch {
	case spec.Masks == 0:
		s.info.Assumption = "no privacy"
	case spec.Random:
		s.info.Assumption = "none"
	}
	s.id = fmt.Sprint(s.info)
	if verifiable {
		s.width, s.answerWidth = 2, spec.Degree+1
	}

	s.client.add(f, spec.Client, spec.Degree, -1) // variable 1 is mask 0
	s.firstMask, s.lastMask = s.client.columns()
	for _, sv := range spec.Servers {
		next := server{weight: newWeight(f, big.NewRat(int64(sv.Weight), 1)), firstTag: s.tagCount}
		held := make([]formula.Value, len(sv.Holds))
		for i, v := range sv.Holds {
			held[i] = formula.Var(i)
			next.holds = append(next.holds, newCombination(f, v, 0))
		}
		answer := sv.Answer(held)
		next.plan.add(f, answer, spec.Degree, 0)
		if verifiable {
			s.client.add(f, answer, spec.Degree, spec.Masks+s.tagCount)
			s.tagCount += len(held)
		}
		s.servers = append(s.servers, next)
	}
	return s
}

// Info implements [schemes.Scheme].
func (s *Scheme) Info() schemes.Info { return s.info }

type program struct {
	id     string
	labels *schemes.Labels
	used   *schemes.Labels // those that form needs
	form   *prepared.Polynomial
}

func (p *program) Labels() *schemes.Labels { return p.labels }

// Prepare implements [schemes.Scheme].
func (s *Scheme) Prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	if err := check.Program(&s.info, f, labels); err != nil {
		return nil, err
	}
	laidOut, err := prepared.Prepare(s.field, f)
	if err != nil {
		return nil, err
	}
	used, err := locate.Select(labels, laidOut.Used)
	if err != nil {
		return nil, err
	}
	return &program{s.id, labels, used, laidOut}, nil
}

func (s *Scheme) own(p schemes.Program) (*program, error) {
	if p == nil {
		return nil, errors.New("no program given")
	}
	own, ok := p.(*program)
	if !ok || own.id != s.id {
		return nil, check.Foreign(&s.info, "program")
	}
	return own, nil
}
