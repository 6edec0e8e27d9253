package workload

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/schemes/poly"
)

// A Shape is the function of a catalogue's entry that makes programs.
type Shape = func(n, degree int, random func(k int) field.Elem) ([]*poly.Polynomial, error)

// A Size says which programs a request asks, and how large they are together. Equal sizes have equal programs.
type Size struct {
	N, Degree int // of the programs
	Programs  int
	Terms     int
	Products  int // the terms that multiply two inputs or more

	shape *Shape // nil for one program of random terms

	// The encodings of the terms have so many coefficients, and so many other bytes.
	coefficients, otherBytes int64
}

// Sparse returns the size of a program of random terms, which all have the full degree.
func Sparse(n, degree, terms int) (Size, error) {
	if terms < 0 || terms > poly.MaxTerms {
		return Size{}, fmt.Errorf("%w: %d terms; the number must be from 1 to %d, or 0 for a dense program", poly.ErrSize, terms, poly.MaxTerms)
	}
	_, err := poly.DenseLen(n, 0) // checks the inputs alone
	return Size{N: n, Degree: degree, Programs: 1, Terms: terms, Products: terms, coefficients: int64(terms), otherBytes: int64(terms) * listedBytes(degree)}, err
}

// listedBytes is what a listed term takes beside its coefficient.
func listedBytes(degree int) int64 { return int64(1 + 4*degree) }

// Shaped returns the size of a shape's programs, which it makes once to count them.
func Shaped(shape *Shape, n, degree int) (Size, error) {
	fs, err := (*shape)(n, degree, func(int) field.Elem { return field.Uint64(1) })
	if err != nil || len(fs) == 0 {
		return Size{}, cmp.Or(err, errors.New("it has no program"))
	}
	s := Size{N: n, Degree: degree, Programs: len(fs), shape: shape}
	for _, f := range fs {
		switch {
		case f == nil || f.Inputs() != n:
			return Size{}, fmt.Errorf("each of its programs must have the %d inputs that it was asked for", n)
		case f.Degree() > degree:
			return Size{}, fmt.Errorf("%w: it has a program of degree %d, and the run is at degree %d", poly.ErrDegree, f.Degree(), degree)
		case f.Len() > poly.MaxTerms-s.Terms:
			return Size{}, fmt.Errorf("%w: its programs have more than %d terms together", poly.ErrSize, poly.MaxTerms)
		}
		s.count(f)
	}
	if s.Terms == 0 {
		return Size{}, fmt.Errorf("%w: it has no term on %d inputs", poly.ErrSize, n)
	}
	return s, nil
}

func (s *Size) count(f *poly.Polynomial) {
	s.Terms += f.Len()
	if f.IsDense() {
		s.Products += max(f.Len()-s.N-1, 0)
		s.coefficients += int64(f.Len())
		return
	}
	repeats := 1
	if rows, ok := f.Rows(); ok {
		const header, perColumn = 14, 4 // the outline of a row, and where each column starts
		s.otherBytes += int64(header + perColumn*len(rows.First))
		f, repeats = rows.Each, rows.Count
	}
	for t := range f.Terms() {
		s.coefficients++
		s.otherBytes += listedBytes(len(t.Inputs))
		if len(t.Inputs) > 1 {
			s.Products += repeats
		}
	}
}

// TermBytes returns how many bytes the terms take in the encodings of the programs.
func (s Size) TermBytes(m field.Modulus) int64 { return s.coefficients*int64(m.Size()) + s.otherBytes }

// Shrunk returns sizes of the same kind on one input and on up to so many, from which the time of this one
// can be estimated. It reports false if there are none, or several programs, whose fixed costs would not scale.
func (s Size) Shrunk(inputs int) (one, few Size, ok bool) {
	on := func(n int) (Size, error) {
		if s.shape == nil {
			return Sparse(n, s.Degree, min(s.Terms, n*(n+1)/2))
		}
		return Shaped(s.shape, n, s.Degree)
	}
	one, errOne := on(1)
	few, errFew := on(min(s.N, inputs))
	scales := few.Products > one.Products || few.Products == s.Products
	return one, few, errOne == nil && errFew == nil && max(s.Programs, one.Programs, few.Programs) == 1 && scales
}
