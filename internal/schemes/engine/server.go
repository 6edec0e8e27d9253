package engine

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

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
	scheme *Scheme
	server int
	labels *schemes.Labels
	held   []prepared.Point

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
	return &shares{scheme: s, server: server, labels: labels, held: held, all: all, count: n}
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
	data := make([]byte, 0, sh.scheme.sharesSize(sh.server, sh.labels.Len())+int64(fingerprint.Size))
	for i := range sh.labels.Len() {
		for _, point := range sh.held {
			for _, v := range point {
				data = sh.scheme.info.Modulus.Append(data, v.At(i))
			}
		}
	}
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
	size := s.info.Modulus.Size()
	if s.info.Modulus == field.P128() && sh.decodeP128(data) {
		return sh, nil
	}
	for i := range labels.Len() {
		for _, point := range sh.held {
			for _, v := range point {
				e, err := s.info.Modulus.Decode(data[:size])
				if err != nil {
					return nil, fmt.Errorf("shares of server %d, input %d: %w", server, i, err)
				}
				v.Set(i, e)
				data = data[size:]
			}
		}
	}
	return sh, nil
}

// decodeP128 is the loop of DecodeShares for the default prime. Its fixed size makes it much faster. It reports whether
// all values were in range.
func (sh *shares) decodeP128(data []byte) bool {
	p := field.P128()
	for i := range sh.count {
		for _, point := range sh.held {
			for _, v := range point {
				hi := binary.BigEndian.Uint64(data)
				lo := binary.BigEndian.Uint64(data[8:])
				_, borrow := bits.Sub64(lo, p[0], 0)
				_, borrow = bits.Sub64(hi, p[1], borrow)
				if borrow == 0 {
					return false
				}
				v.Set(i, field.Elem{lo, hi})
				data = data[16:]
			}
		}
	}
	return true
}

// Eval implements [schemes.Scheme]. The answer is its coefficients from the constant up.
func (s *Scheme) Eval(p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	prog, err := s.own(p)
	if err != nil {
		return nil, err
	}
	scratch := prog.layout.Scratch()
	defer prog.layout.Done(scratch)
	held, origin, err := s.collect(scratch, prog, batches)
	if err != nil {
		return nil, err
	}
	value := &s.servers[origin.Server-1].plan.run(s.field, prog.layout, scratch, held, s.answerWidth)[0]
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

// collect returns what the batches hold for the labels that p uses, and the fingerprint of the answer.
func (s *Scheme) collect(scratch *prepared.Scratch, p *program, batches []schemes.Shares) (_ []prepared.Point, origin fingerprint.Fingerprint, err error) {
	if origin.Server, err = check.Server(batches); err != nil {
		return nil, origin, err
	}
	for _, b := range batches {
		if sh, ok := b.(*shares); !ok || sh.scheme.id != s.id {
			return nil, origin, check.Foreign(&s.info, "shares")
		}
	}
	first := batches[0].(*shares)
	origin.Subject = s.hash + p.hash
	origin.Key = first.key
	if len(batches) == 1 && p.labels.Equal(first.labels) {
		return p.narrow(scratch, first.held), origin, nil
	}
	places, err := locate.Needed(p.used(), p.layout.Unread, batches)
	if err != nil || places == nil {
		return first.held, origin, err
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
		return nil, origin, err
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
	return held, origin, nil
}
