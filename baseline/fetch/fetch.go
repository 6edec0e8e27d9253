// Package fetch is the control that any scheme for delegation has to beat: it delegates nothing. One server
// holds the messages under ordinary authenticated encryption. The client downloads those that a program
// reads, and evaluates the program itself, on the same kernels as the other schemes.
//
// Messages are sealed in blocks of 64 with AES-128-GCM, each bound to its labels. An answer is the
// blocks that hold a label which the program reads, so it depends on no coefficient, and the program
// need not travel. One answer serves all programs that read only labels which it has.
package fetch

import (
	"errors"
	"slices"
	"sync"

	"example.com/dcled/baseline/plain"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

type scheme struct {
	info  schemes.Info
	plain schemes.Scheme // with which the client evaluates
}

// New returns the scheme over f.
func New(f field.Field) schemes.Scheme {
	s := &scheme{plain: plain.New(f)}
	s.info = s.plain.Info()
	s.info.Name = "fetch"
	s.info.Verifiable = true
	s.info.Fingerprint = 0 // each seal already names its key and labels
	s.info.Assumption = "AES-GCM"
	return s
}

func (s *scheme) Info() schemes.Info { return s.info }

type program struct {
	info  schemes.Info
	plain schemes.Program
	read  func() []int32 // as from [locate.Read]; only a server needs it
}

func (p *program) Labels() *schemes.Labels { return p.plain.Labels() }

// Relabel implements [schemes.Relabeler].
func (p *program) Relabel(labels *schemes.Labels) (schemes.Program, error) {
	other, err := schemes.Relabel(p.plain, labels)
	if err != nil {
		return nil, err
	}
	return &program{p.info, other, p.read}, nil
}

func (s *scheme) Prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	if err := check.Program(&s.info, f, labels); err != nil {
		return nil, err
	}
	p, err := s.plain.Prepare(f, labels)
	if err != nil {
		return nil, err
	}
	return &program{s.info, p, sync.OnceValue(func() []int32 { return locate.Read(f) })}, nil
}

func (s *scheme) own(p schemes.Program) (*program, error) {
	if p == nil {
		return nil, errors.New("no program given")
	}
	if own, ok := p.(*program); ok && own.info == s.info {
		return own, nil
	}
	return nil, check.Foreign(&s.info, "program")
}

// Eval only picks blocks.
func (s *scheme) Eval(p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	prog, err := s.own(p)
	if err != nil {
		return nil, err
	}
	if _, err := check.Server(batches); err != nil {
		return nil, err
	}
	own := make([]*shares, len(batches))
	for i, b := range batches {
		sh, ok := b.(*shares)
		if !ok || sh.info != s.info {
			return nil, check.Foreign(&s.info, "shares")
		}
		own[i] = sh
	}
	read := prog.read()
	if read != nil && len(read) == 0 { // the client evaluates on at least one block
		return slices.Clone(own[0].blocks[0]), nil
	}
	places, err := locate.Labels(locate.Select(prog.Labels(), read), batches)
	if err != nil {
		return nil, err
	}
	if places == nil {
		return slices.Concat(own[0].blocks...), nil
	}
	if _, err := locate.OneKey(places, func(b int) fingerprint.Key { return own[b].keyID }); err != nil {
		return nil, err
	}
	var answer schemes.Answer
	taken := map[locate.Place]bool{}
	for _, at := range places {
		at.Index /= blockSize
		if !taken[at] {
			taken[at] = true
			answer = append(answer, own[at.Batch].blocks[at.Index]...)
		}
	}
	return answer, nil
}
