package prepared

import "example.com/dcled/field"

// Scratch is working memory for one goroutine, allocated and released like a stack. Reusing it
// keeps evaluation free of heap allocation. Values left by an earlier use are never read.
type Scratch struct {
	field   field.Field
	classes []sizeClass
	inUse   []int // the index in classes of each vector that is in use
	vectors stack[field.Vector]
	points  stack[Point]
	sums    stack[Sum]
	jobs    stack[Job]
}

// A sizeClass holds the vectors of one length. The first inUse of them are in use.
type sizeClass struct {
	length, inUse int
	vectors       []field.Vector
}

// NewScratch returns working memory that belongs to no polynomial.
func NewScratch(f field.Field) *Scratch { return &Scratch{field: f} }

// Scratch returns working memory. Pass it to Done when it is no longer needed.
func (p *Polynomial) Scratch() *Scratch { return p.scratch.Get().(*Scratch) }

// Done releases everything allocated from s, and keeps s for reuse.
func (p *Polynomial) Done(s *Scratch) {
	s.Release(Mark{})
	p.scratch.Put(s)
}

// A Mark is a state of a Scratch to return to.
type Mark struct{ inUse, vectors, points, sums, jobs int }

// Mark returns the present state.
func (s *Scratch) Mark() Mark {
	return Mark{len(s.inUse), len(s.vectors), len(s.points), len(s.sums), len(s.jobs)}
}

// Release frees everything allocated since m.
func (s *Scratch) Release(m Mark) {
	for _, i := range s.inUse[m.inUse:] {
		s.classes[i].inUse--
	}
	s.inUse = s.inUse[:m.inUse]
	s.vectors = s.vectors[:m.vectors]
	s.points = s.points[:m.points]
	s.sums = s.sums[:m.sums]
	s.jobs = s.jobs[:m.jobs]
}

// Vector allocates a vector of length n with arbitrary contents.
func (s *Scratch) Vector(n int) field.Vector {
	i := 0
	for i < len(s.classes) && s.classes[i].length != n {
		i++
	}
	if i == len(s.classes) {
		s.classes = append(s.classes, sizeClass{length: n})
	}
	class := &s.classes[i]
	if class.inUse == len(class.vectors) {
		class.vectors = append(class.vectors, s.field.NewVector(n))
	}
	class.inUse++
	s.inUse = append(s.inUse, i)
	return class.vectors[class.inUse-1]
}

// Point allocates a point of the given number of vectors, each of length n.
func (s *Scratch) Point(vectors, n int) Point {
	p := s.vectors.take(vectors)
	for k := range p {
		p[k] = s.Vector(n)
	}
	return p
}

// Points allocates n points.
func (s *Scratch) Points(n int) []Point { return s.points.take(n) }

// Jobs allocates n jobs.
func (s *Scratch) Jobs(n int) []Job { return s.jobs.take(n) }

// Sums allocates n sums that are zero.
func (s *Scratch) Sums(n int) []Sum {
	v := s.sums.take(n)
	clear(v)
	return v
}

type stack[T any] []T

// take returns n more elements. When the stack has to grow, slices returned earlier keep the old
// array, so nothing needs copying.
func (s *stack[T]) take(n int) []T {
	at := len(*s)
	if at+n > cap(*s) {
		*s = make([]T, at, 2*(at+n))
	}
	*s = (*s)[:at+n]
	return (*s)[at : at+n : at+n]
}
