package prepared

import (
	"cmp"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
)

// A stream is a matrix that stays encoded. Mul cannot return an error, so the stream records the
// first one. It is not safe for concurrent use.
type stream struct {
	field  field.Field
	source codec.Polynomial
	shape  field.Shape
	rows   [][]byte

	read bool
	err  error
}

func (s *stream) Mul(ys, xs []field.Vector) {
	s.read = true
	if s.err != nil {
		return
	}
	if err := field.MulEncoded(s.field, s.shape, s.rows, ys, xs); err != nil {
		s.err = explain(err, s.source, s.field.Modulus())
	}
}

// explain replaces a back end's error with one that names the term out of range.
func explain(err error, p codec.Polynomial, m field.Modulus) error { return cmp.Or(p.Check(m), err) }

// Err returns the error of any run so far. If there is one, their sums mean nothing.
func (p *Polynomial) Err() error {
	for _, s := range p.streams {
		if s.err != nil {
			return s.err
		}
	}
	return nil
}

// CheckAll is like [Polynomial.Err], but first checks the parts that no run has read.
func (p *Polynomial) CheckAll() error {
	for _, s := range p.streams {
		if !s.read {
			s.Mul(nil, nil)
		}
	}
	return p.Err()
}
