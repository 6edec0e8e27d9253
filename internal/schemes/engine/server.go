package engine

import (
	"cmp"
	"fmt"
	"math"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
)

// shares holds one point for each of a server's held values.
//
// Its encoding lists the inputs in order. For each input it lists the held values, and for a
// tagged value the constant and then the slope. The fingerprint comes last.
type shares struct {
	scheme  *Scheme
	server  int
	labels  *schemes.Labels
	held    []prepared.Point
	vectors []field.Vector // those of held, in order

	// all is the memory of held, one vector after another. When a program takes one label from
	// each of many batches, reading through all causes fewer cache misses.
	all   field.Vector
	count int // the number of labels

	key fingerprint.Key // of the client that made the shares
}

func (s *Scheme) newShares(server int, labels *schemes.Labels) *shares {
	held := make([]prepared.Point, len(s.servers[server-1].holds))
	n := labels.Len()
	all := s.field.NewVector(len(held) * s.width * n)
	vectors := make(prepared.Point, len(held)*s.width)
	for k := range vectors {
		vectors[k] = all.Slice(k*n, (k+1)*n)
	}
	for h := range held {
		held[h] = vectors[h*s.width:][:s.width]
	}
	return &shares{scheme: s, server: server, labels: labels, held: held, vectors: vectors, all: all, count: n}
}

func (s *Scheme) newVectors(count, n int) prepared.Point {
	p := make(prepared.Point, count)
	for k := range p {
		p[k] = s.field.NewVector(n)
	}
	return p
}

// SharesSize returns the size in bytes of a server's encoded shares of n inputs, without the
// fingerprint. It is capped at the largest int.
func (s *Scheme) SharesSize(server, n int) int { return int(min(s.sharesSize(server, n), math.MaxInt)) }

func (s *Scheme) sharesSize(server, n int) int64 {
	return int64(n) * int64(len(s.servers[server-1].holds)*s.width*s.info.Modulus.Size())
}

func (sh *shares) Server() int             { return sh.server }
func (sh *shares) Labels() *schemes.Labels { return sh.labels }
func (sh *shares) KeySize() int            { return 0 }

func (sh *shares) MarshalBinary() ([]byte, error) {
	size := sh.scheme.sharesSize(sh.server, sh.count)
	data := make([]byte, size, size+int64(fingerprint.Size))
	field.EncodeVectors(data, sh.scheme.info.Modulus, sh.vectors)
	if sh.scheme.info.Fingerprint == 0 {
		return data, nil
	}
	return fingerprint.SealShares(data, sh.server, sh.key, sh.scheme.hash, sh.labels), nil
}

// DecodeShares implements [schemes.Scheme].
func (s *Scheme) DecodeShares(server int, labels *schemes.Labels, data []byte) (schemes.Shares, error) {
	if err := check.Encoding(&s.info, server, labels); err != nil {
		return nil, err
	}
	data, key, err := fingerprint.OpenShares(data, server, s.hash, labels)
	if err := cmp.Or(err, check.Length(data, s.sharesSize(server, labels.Len()))); err != nil {
		return nil, fmt.Errorf("shares of server %d: %w", server, err)
	}
	sh := s.newShares(server, labels)
	sh.key = key
	if !field.DecodeVectors(sh.vectors, s.info.Modulus, data) {
		return nil, fmt.Errorf("shares of server %d: %w: a value is not less than the modulus", server, field.ErrEncoding)
	}
	return sh, nil
}

// Eval implements [schemes.Scheme]. The answer is its coefficients from the constant up.
func (s *Scheme) Eval(p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	prog, err := s.own(p)
	if err != nil {
		return nil, err
	}
	scratch := prog.layout.Scratch()
	defer prog.layout.Done(scratch)
	layout, held, origin, err := s.collect(scratch, prog, batches)
	if err != nil {
		return nil, err
	}
	value := &s.servers[origin.Server-1].plan.run(s.field, layout, scratch, held, s.answerWidth)[0]
	if err := prog.layout.CheckAll(); err != nil {
		return nil, err
	}
	answer := make(schemes.Answer, 0, s.answerSize+s.info.Fingerprint)
	for _, c := range value[:s.answerWidth] {
		answer = s.info.Modulus.Append(answer, c)
	}
	if s.info.Fingerprint == 0 {
		return answer, nil
	}
	return origin.Append(answer), nil
}

// EvalEncoded implements [schemes.ProgramDecoder].
func (s *Scheme) EvalEncoded(encoded []byte, batches ...schemes.Shares) (schemes.Answer, error) {
	p, err := s.decode(encoded, s.layOutOnce)
	if err != nil {
		return nil, err
	}
	return s.Eval(p, batches...)
}

// collect returns what the batches hold for the labels that p uses, with the layout for that, and the fingerprint of the answer.
func (s *Scheme) collect(scratch *prepared.Scratch, p *program, batches []schemes.Shares) (_ *prepared.Polynomial, _ []prepared.Point, origin fingerprint.Fingerprint, err error) {
	if origin.Server, err = check.Server(batches); err != nil {
		return nil, nil, origin, err
	}
	for _, b := range batches {
		if sh, ok := b.(*shares); !ok || sh.scheme.id != s.id {
			return nil, nil, origin, check.Foreign(&s.info, "shares")
		}
	}
	first := batches[0].(*shares)
	origin.Subject = s.hash + p.hash
	origin.Key = first.key
	if len(batches) == 1 && p.labels.Equal(first.labels) {
		layout, held := p.narrow(scratch, first.held, &s.servers[origin.Server-1].plan)
		return layout, held, origin, nil
	}
	places, err := locate.Needed(p.used(), p.layout.Unread, batches)
	if err != nil || places == nil {
		return p.layout, first.held, origin, err
	}
	keyOf := func(b int) fingerprint.Key { return batches[b].(*shares).key }
	switch {
	case p.layout.IsConstant: // it reads no batch
		origin.Key = fingerprint.UnknownKey
	case s.usesKey():
		origin.Key, err = locate.OneKey(places, keyOf)
	default:
		origin.Key = locate.AllKeys(places, keyOf)
	}
	if err != nil {
		return nil, nil, origin, err
	}
	held := scratch.Points(len(s.servers[origin.Server-1].holds))
	for h := range held {
		held[h] = scratch.Point(s.width, len(places))
	}
	for i, at := range places {
		sh := batches[at.Batch].(*shares)
		from := at.Index
		for _, point := range held {
			for _, v := range point {
				v.Set(i, sh.all.At(from))
				from += sh.count
			}
		}
	}
	return p.layout, held, origin, nil
}
