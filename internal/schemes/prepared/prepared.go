// Package prepared evaluates a polynomial on a back end, one homogeneous part (a
// form) at a time and at several points in each pass over the coefficients.
//
// The entries of a point are themselves polynomials in an indeterminate X: lines
// for the verifiable schemes, constants for the rest. One code path serves both.
package prepared

import (
	"sync"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A Point is a vector of polynomials in X: element k holds the coefficients of X^k.
type Point []field.Vector

// A Sum is what evaluations add up to: a polynomial in X, from the constant up.
type Sum [poly.MaxDegree + 1]field.Elem

// A Polynomial is laid out for one back end. It is safe for concurrent use.
type Polynomial struct {
	Constant   field.Elem
	IsConstant bool // it has no other term

	// Uses counts the inputs that a point must have entries for. It is 0, which means all inputs, unless the
	// polynomial uses fewer than half of them.
	Uses int
	used func() []int32 // see Used

	// Unread reports whether no term reads entry i of a point, so that any value will do
	// there. It is nil if every entry is read.
	Unread func(i int) bool

	hash    uint64 // of the polynomial, or of the whole program if that was decoded
	decoded bool

	field   field.Field
	parts   [poly.MaxDegree + 1]part
	rowSum  *rowSum   // nil unless it is laid out as a sum over rows
	streams []*stream // the matrices that stay encoded; see Once
	scratch sync.Pool
}

// A part is all the terms of one degree. The constant is kept separately.
type part interface {
	run(s *Scratch, jobs []Job)
}

// A Job asks for a part to be evaluated at a point, and for the result to be added to a sum.
type Job struct {
	Sum *Sum
	At  Point

	// With, if set, takes the place of At in the first factor of each monomial,
	// which makes a quadratic part bilinear. Other degrees do not take it.
	With Point
}

func (j *Job) first() Point {
	if j.With != nil {
		return j.With
	}
	return j.At
}

// A Method is [Prepare], [Once], [List] or one from [WithGradient].
type Method func(field.Field, codec.Polynomial) (*Polynomial, error)

// Prepare lays p out for f, and checks every coefficient.
func Prepare(f field.Field, p codec.Polynomial) (*Polynomial, error) {
	return prepare(f, &source{p: p})
}

// Once is [Prepare] for a polynomial that will be evaluated just once. Encoded dense parts of
// degree 2 or more are not laid out, and each run decodes and checks them anew. Call
// [Polynomial.Err] after the last run to learn of a bad coefficient.
func Once(f field.Field, p codec.Polynomial) (*Polynomial, error) {
	return prepare(f, &source{p: p, once: true})
}

func prepare(f field.Field, src *source) (*Polynomial, error) {
	out := &Polynomial{field: f}
	out.scratch.New = func() any { return NewScratch(f) }
	src.modulus = f.Modulus()
	rows, overRows := src.p.Rows()
	switch {
	case overRows && !src.listed && src.gradient == 0:
		out.layOutRows(src, rows)
	case src.p.IsDense() && !src.listed:
		out.layOutDense(src)
	default:
		out.layOutSparse(src)
	}
	if src.err != nil {
		return nil, src.err
	}
	out.decoded = src.p.Fingerprint != 0
	switch {
	case out.decoded:
		out.hash = src.p.Fingerprint
	case overRows:
		out.hash = fingerprint.Polynomial(src.p.Polynomial)
	default:
		out.hash = src.hash
	}
	if src.p.Degree() == 0 { // it reads nothing, but a point cannot be empty
		out.IsConstant = true
		out.use([]int32{0})
		out.Unread = func(int) bool { return true }
	}
	return out, nil
}

// Used lists, in order, the inputs that Uses counts. It is nil if that is 0.
func (p *Polynomial) Used() []int32 {
	if p.Uses == 0 {
		return nil
	}
	return p.used()
}

func (p *Polynomial) use(inputs []int32) {
	p.Uses = len(inputs)
	p.used = func() []int32 { return inputs }
}

// Fingerprint returns the hash of the program that p was prepared for, which has the given labels.
func (p *Polynomial) Fingerprint(labels *schemes.Labels) uint64 {
	if p.decoded {
		return p.hash
	}
	return p.hash + fingerprint.Labels(labels)
}

// Has reports whether there are terms of the given degree, which must be at least 1.
func (p *Polynomial) Has(degree int) bool { return p.parts[degree] != nil }

// Run does jobs on the part of the given degree, in one pass over its coefficients.
func (p *Polynomial) Run(s *Scratch, degree int, jobs []Job) { p.parts[degree].run(s, jobs) }

// A source reads coefficients and keeps the first error, since a back end's
// callback cannot return one.
type source struct {
	p        codec.Polynomial
	modulus  field.Modulus
	once     bool   // see Once
	listed   bool   // see List
	gradient int    // the highest degree of a part that must offer its gradient; see WithGradient
	hash     uint64 // of the terms so far; it is added up on the way, to save a pass over them
	err      error
}

func (s *source) at(k int) field.Elem {
	c := s.p.Coefficient(k)
	if s.modulus.Contains(c) {
		return c
	}
	if s.err == nil {
		s.err = check.Coefficient(s.modulus, k, c)
	}
	return field.Elem{}
}

// dense is [source.at] for a dense polynomial. It must be called once for each term that fill does not read.
func (s *source) dense(k int) field.Elem {
	c := s.at(k)
	if s.p.Fingerprint == 0 {
		s.hash += fingerprint.Coefficient(fingerprint.DensePlace(k), &c)
	}
	return c
}

// fill is [source.dense] for the coefficients from term first on. It checks them afterwards and in place, since
// a processor stalls when it copies an element that was just written.
func (s *source) fill(dst []field.Elem, first int) {
	s.p.CopyCoefficients(dst, first)
	if hash, ok := scanNarrow(dst, first, s.modulus[0], s.modulus[1]); ok {
		s.hash += hash
		return
	}
	for j := range dst {
		c := &dst[j]
		s.hash += fingerprint.Coefficient(fingerprint.DensePlace(first+j), c)
		if !s.modulus.Contains(*c) {
			*c = s.at(first + j) // which records the error
		}
	}
}

// scanNarrow is the short way for coefficients of two words, which are below the lowest two of the
// modulus. That test is so much quicker than a full comparison that it pays for the hash.
func scanNarrow(coefficients []field.Elem, first int, lo, hi uint64) (hash uint64, ok bool) {
	place := fingerprint.DensePlace(first)
	for j := range coefficients {
		c := &coefficients[j]
		if c[2]|c[3] != 0 || c[1] >= hi && (c[1] > hi || c[0] >= lo) {
			return 0, false
		}
		hash += fingerprint.Narrow(place, c[0], c[1])
		place += fingerprint.DensePlace(0)
	}
	return hash, true
}

// addDot adds the dot product of x and y to sum.
func addDot(sum *Sum, x, y Point) {
	for i, xi := range x {
		for j, yj := range y {
			xi.AddDot(&sum[i+j], yj)
		}
	}
}

// Gather returns the entries of x at the given positions.
func (s *Scratch) Gather(x Point, index []int32) Point {
	z := s.Point(len(x), len(index))
	for k := range z {
		z[k].Gather(x[k], index)
	}
	return z
}

// mul returns the entry-by-entry product of x and y.
func (s *Scratch) mul(x, y Point) Point {
	n := x[0].Len()
	z := s.Point(len(x)+len(y)-1, n)
	var product field.Vector
	for i, xi := range x {
		for j, yj := range y {
			if i == 0 || j == len(y)-1 { // the first contribution to X^(i+j)
				z[i+j].Mul(xi, yj)
				continue
			}
			if product == nil {
				product = s.Vector(n)
			}
			product.Mul(xi, yj)
			z[i+j].Add(z[i+j], product)
		}
	}
	return z
}
