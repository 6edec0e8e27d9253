package codec

import (
	"bytes"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes/poly"
)

// A Polynomial is a [poly.Polynomial] that may also keep its encoded coefficients.
type Polynomial struct {
	*poly.Polynomial

	// Coefficients is nil unless the polynomial is dense and was decoded. They have not been
	// checked: for one that is out of range, the method Coefficient returns the modulus, which
	// every later check refuses.
	Coefficients []byte

	// Fingerprint is that of the encoded program, labels included. It is 0 if there was none.
	Fingerprint uint64
}

// dense returns the polynomial of a dense program, without copying its coefficients.
func (h *Header) dense() (Polynomial, error) {
	m := h.modulus
	size := m.Size()
	coefficients := h.terms
	f, err := poly.Dense(h.Inputs, h.Degree, func(k int) field.Elem {
		c, err := m.Decode(coefficients[k*size:][:size])
		if err != nil {
			return field.Elem(m)
		}
		return c
	})
	return Polynomial{f, coefficients, h.Fingerprint}, err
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

// appendTerms appends the terms of a dense or sparse polynomial, and returns their hash.
func appendTerms(dst []byte, m field.Modulus, f *poly.Polynomial) (_ []byte, hash uint64, _ error) {
	k := 0
	for t := range f.Terms() {
		if !m.Contains(t.Coefficient) {
			return nil, 0, BadCoefficient(k)
		}
		dst = m.Append(dst, t.Coefficient)
		if !f.IsDense() {
			dst = append(dst, byte(len(t.Inputs)))
			for _, i := range t.Inputs {
				dst = appendCount(dst, i)
			}
		}
		hash += fingerprint.Term(f, k, t)
		k++
	}
	return dst, hash, nil
}

// sparse decodes the terms of a sparse program, or those of one row.
func (h *Header) sparse() (*poly.Polynomial, error) {
	b := poly.NewBuilder(h.each.inputs)
	r := Reader{Data: h.terms}
	size := uint64(h.modulus.Size())
	var positions []int
	for k := range h.each.count {
		c, err := h.modulus.Decode(r.Bytes(size))
		degree := int(r.Byte())
		if degree > h.Degree {
			return nil, Malformed("term %d has degree %d, above the declared %d", k, degree, h.Degree)
		}
		positions = positions[:0]
		for range degree {
			positions = append(positions, r.Count())
		}
		switch {
		case r.Short:
			return nil, Malformed("the program ends in the middle of its terms")
		case err != nil:
			return nil, BadCoefficient(k)
		case !slices.IsSorted(positions):
			return nil, Malformed("the inputs of term %d are not ascending", k)
		}
		b.Add(c, positions...)
	}
	f, err := b.Build()
	switch {
	case err != nil:
		return nil, err
	case f.Degree() != h.Degree:
		return nil, Malformed("no term has the declared degree %d", h.Degree)
	case len(r.Data) > 0:
		return nil, Malformed("%d bytes after the last term", len(r.Data))
	}
	return f, nil
}
