package engine

import (
	"errors"
	"sync"

	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

type program struct {
	id     string
	labels *schemes.Labels
	layout *prepared.Polynomial
	hash   uint64 // its fingerprint

	selectOnce sync.Once
	selected   *schemes.Labels
}

func (p *program) Labels() *schemes.Labels { return p.labels }

// Relabel implements [schemes.Relabeler].
func (p *program) Relabel(labels *schemes.Labels) (schemes.Program, error) {
	hash, err := check.Relabel(p, labels, p.hash)
	if err != nil {
		return nil, err
	}
	return &program{id: p.id, labels: labels, layout: p.layout, hash: hash}, nil
}

// used returns the labels that the layout needs. They are selected on the first call, because a
// server that evaluates on one whole batch never needs them.
func (p *program) used() *schemes.Labels {
	p.selectOnce.Do(func() { p.selected = locate.Select(p.labels, p.layout.Used()) })
	return p.selected
}

// narrow takes columns with an entry for each label, and returns a layout and columns for a plan to run on.
func (p *program) narrow(s *prepared.Scratch, columns []prepared.Point, run *plan) (*prepared.Polynomial, []prepared.Point) {
	if p.layout.Uses == 0 {
		return p.layout, columns
	}
	if !run.combines && p.layout.OnAllInputs() != nil { // combining whole columns would cost more than gathering
		return p.layout.OnAllInputs(), columns
	}
	narrowed := s.Points(len(columns))
	for i, column := range columns {
		narrowed[i] = s.Gather(column, p.layout.Used())
	}
	return p.layout, narrowed
}

// Prepare implements [schemes.Scheme].
func (s *Scheme) Prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	if err := check.Program(&s.info, f, labels); err != nil {
		return nil, err
	}
	return s.newProgram(codec.Polynomial{Polynomial: f}, labels, s.layOut)
}

// PrepareEncoded implements [schemes.ProgramDecoder].
func (s *Scheme) PrepareEncoded(encoded []byte) (schemes.Program, error) {
	return s.decode(encoded, s.layOut)
}

func (s *Scheme) decode(encoded []byte, prepare prepared.Method) (schemes.Program, error) {
	f, labels, err := check.Decode(&s.info, encoded)
	if err != nil {
		return nil, err
	}
	return s.newProgram(f, labels, prepare)
}

func (s *Scheme) newProgram(f codec.Polynomial, labels *schemes.Labels, prepare prepared.Method) (schemes.Program, error) {
	layout, err := prepare(s.field, f)
	if err != nil {
		return nil, err
	}
	return &program{id: s.id, labels: labels, layout: layout, hash: layout.Fingerprint(labels)}, nil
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
