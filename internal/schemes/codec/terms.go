package codec

import (
	"bytes"
	"io"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/schemes/poly"
)

// A Polynomial is a [poly.Polynomial] that may also keep its encoded coefficients.
type Polynomial struct {
	*poly.Polynomial

	// Coefficients is nil unless the polynomial is dense and was decoded. They have not been
	// checked: for one that is out of range, the method Coefficient returns the modulus, which
	// every later check refuses.
	Coefficients []byte
}

// NewDense returns the dense polynomial with the given encoded coefficients, one per term. It
// does not copy them.
func NewDense(m field.Modulus, inputs, degree int, coefficients []byte) (Polynomial, error) {
	size := m.Size()
	f, err := poly.Dense(inputs, degree, func(k int) field.Elem {
		c, err := m.Decode(coefficients[k*size:][:size])
		if err != nil {
			return field.Elem(m)
		}
		return c
	})
	return Polynomial{f, coefficients}, err
}

// Check refuses the first of the Coefficients that is out of range.
func (p Polynomial) Check(m field.Modulus) error {
	size := m.Size()
	if m.Big().BitLen() > 8*size {
		return nil
	}
	limit := m.Append(nil, field.Elem(m))
	for at := 0; at < len(p.Coefficients); at += size {
		// The first byte nearly always decides.
		if c := p.Coefficients[at : at+size]; c[0] >= limit[0] && bytes.Compare(c, limit) >= 0 {
			return BadCoefficient(at / size)
		}
	}
	return nil
}

// BadCoefficient is the error for a coefficient that is out of range.
func BadCoefficient(term int) error {
	return Malformed("the coefficient of term %d is not less than the modulus", term)
}

// WriteTerms writes a polynomial term by term, without ever holding all of it.
func WriteTerms(w io.Writer, m field.Modulus, f *poly.Polynomial) error {
	var buf []byte
	k := 0
	for t := range f.Terms() {
		if !m.Contains(t.Coefficient) {
			return BadCoefficient(k)
		}
		buf = m.Append(buf[:0], t.Coefficient)
		if !f.IsDense() {
			buf = append(buf, byte(len(t.Inputs)))
			for _, i := range t.Inputs {
				buf = appendCount(buf, i)
			}
		}
		if _, err := w.Write(buf); err != nil {
			return err
		}
		k++
	}
	return nil
}

// ReadSparse is the inverse of [WriteTerms] for a sparse polynomial. The degree is at
// most [poly.MaxDegree].
func ReadSparse(r io.Reader, m field.Modulus, inputs, degree, terms int) (*poly.Polynomial, error) {
	b := poly.NewBuilder(inputs)
	size := m.Size()
	head := make([]byte, size+1)
	tail := make([]byte, 4*degree)
	var positions []int
	for k := range terms {
		if _, err := io.ReadFull(r, head); err != nil {
			return nil, err
		}
		c, err := m.Decode(head[:size])
		if err != nil {
			return nil, BadCoefficient(k)
		}
		own := int(head[size])
		if own > degree {
			return nil, Malformed("term %d has degree %d, above the declared %d", k, own, degree)
		}
		if _, err := io.ReadFull(r, tail[:4*own]); err != nil {
			return nil, err
		}
		positions = positions[:0]
		for list := (Reader{Data: tail[:4*own]}); len(list.Data) > 0; {
			positions = append(positions, list.Count())
		}
		if !slices.IsSorted(positions) {
			return nil, Malformed("the inputs of term %d are not ascending", k)
		}
		b.Add(c, positions...)
	}
	f, err := b.Build()
	if err == nil && f.Degree() != degree {
		return nil, Malformed("no term has the declared degree %d", degree)
	}
	return f, err
}
