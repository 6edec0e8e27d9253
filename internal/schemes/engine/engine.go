// Package engine runs every scheme in which servers hold combinations of a
// message and its masks and answer with evaluations of the program. Package masked
// turns a scheme's formulas into a checked [Spec]; keys, shares, tags and encodings
// are the same for all and live here.
package engine

import (
	"fmt"
	"math/big"
	"sync"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
)

// A Spec is a masked.Spec that has passed its checks. In Client and in Holds,
// variable 0 is the message and variable 1+i is mask i.
type Spec struct {
	Degree  int
	Masks   int
	Servers []Server
	Client  formula.Formula

	Random bool // masks come from crypto/rand
	Tagged bool // every held value has a tag

	// AnswerDegree, unless it is 0, makes the client reject answers that do not lie on one polynomial of
	// that degree, as the values at 1, 2 and so on.
	AnswerDegree int
}

// A Server is one server's part of a [Spec].
type Server struct {
	Holds  []formula.Value
	Answer formula.Formula // variable i is Holds[i]
	Weight int
}

// Scheme implements [schemes.Scheme].
type Scheme struct {
	info  schemes.Info
	id    string // equal for schemes that can use each other's programs and shares
	hash  uint64 // for fingerprints; unlike id, it is the same on all back ends
	field field.Field
	spec  Spec

	keyName            string          // the scheme that an encoded key names
	layOut, layOutOnce prepared.Method // of a program for many evaluations, and for one

	// width is the number of coefficients of a held value, and answerWidth of an answer.
	width, answerWidth int
	answerSize         int // in bytes

	servers    []server
	encrypting *sync.Pool // of the scratch memory of Encrypt

	// The columns of clientPlan are the masks and then each server's r values. Output 0 is the
	// client's own formula, and output j verifies server j.
	clientPlan plan
	// Decryption derives only masks firstMask to endMask-1.
	firstMask, endMask int
	tagCount           int // the number of held values of all servers together, or 0 without tags
}

type server struct {
	holds    []combination
	plan     plan
	weight   weight
	firstTag int
}

// New returns the scheme with the given formulas. It fails only if one of them
// divides by a multiple of the modulus.
func New(name string, f field.Field, spec Spec) (*Scheme, error) {
	s := &Scheme{field: f, spec: spec, keyName: name, layOut: prepared.Prepare, layOutOnce: prepared.Once, width: 1, answerWidth: 1}
	s.info = schemes.Info{
		Name: name, Backend: f.Name(), Modulus: f.Modulus(),
		Servers: len(spec.Servers), Degree: spec.Degree, Assumption: spec.assumption(f),
		Verifiable: spec.Tagged || spec.AnswerDegree > 0, CannotBlame: spec.AnswerDegree > 0,
		Fingerprint: fingerprint.Size,
	}
	s.encrypting = &sync.Pool{New: func() any { return prepared.NewScratch(f) }}
	s.id = fmt.Sprint(s.info)
	s.hash = spec.hash(name, f.Modulus())
	if spec.Tagged {
		s.width = 2
		s.answerWidth = spec.Degree + 1
	}
	s.answerSize = s.answerWidth * f.Modulus().Size()

	if err := s.clientPlan.add(f, spec.Client, spec.Degree, -1); err != nil { // variable 1 is mask 0
		return nil, fmt.Errorf("the client's formula %w", err)
	}
	s.firstMask, s.endMask = s.clientPlan.columns()
	for j, sv := range spec.Servers {
		if err := s.addServer(sv); err != nil {
			return nil, fmt.Errorf("the answer of server %d %w", j+1, err)
		}
	}
	return s, nil
}

// hash covers all that gives shares their meaning. Stored shares hold it, so it must never change.
func (s Spec) hash(name string, m field.Modulus) uint64 {
	text := fmt.Sprintf("%s %v %d %t", name, m, s.Degree, s.Tagged)
	for _, sv := range s.Servers {
		for _, held := range sv.Holds {
			text += fmt.Sprint(held[:1+s.Masks])
		}
		text += ";"
	}
	return fingerprint.Text(text)
}

func (s *Scheme) addServer(sv Server) (err error) {
	next := server{firstTag: s.tagCount}
	if next.weight, err = newWeight(s.field, big.NewRat(int64(sv.Weight), 1)); err != nil {
		return err
	}
	for _, v := range sv.Holds {
		next.holds = append(next.holds, newCombination(s.field, v, 0))
	}
	if err := next.plan.add(s.field, sv.Answer, s.spec.Degree, 0); err != nil {
		return err
	}
	if s.spec.Tagged {
		if err := s.clientPlan.add(s.field, sv.Answer, s.spec.Degree, s.spec.Masks+s.tagCount); err != nil {
			return err
		}
		s.tagCount += len(sv.Holds)
	}
	s.id += fmt.Sprint(sv.Holds) // two Specs may have one name
	s.servers = append(s.servers, next)
	return nil
}

// Bare returns the scheme without fingerprints, for stored tables. Their servers cut shares apart and
// add answers up, and the tags catch any mix-up.
func (s *Scheme) Bare() *Scheme {
	bare := *s
	bare.info.Fingerprint = 0
	return &bare
}

// usesKey reports whether decrypting needs the key. If not, any client can decrypt.
func (s *Scheme) usesKey() bool { return s.firstMask != s.endMask || s.spec.Tagged }

// Tagged reports whether every held value has a tag.
func (s *Scheme) Tagged() bool { return s.spec.Tagged }

// Info implements [schemes.Scheme].
func (s *Scheme) Info() schemes.Info { return s.info }
