package prepared

import "example.com/dcled/field"

// Scratch is working memory for one goroutine, lent out like a stack. Reusing it
// keeps evaluation free of allocation; no value in it is ever read again.
type Scratch struct {
	field   field.Field
	shelves []shelf
	lent    []int // the shelf of each vector that is out
	vectors stack[field.Vector]
	points  stack[Point]
	sums    stack[Sum]
	jobs    stack[Job]
}

// A shelf holds the vectors of one length, the first few of them lent out.
type shelf struct {
	length, lent int
	vectors      []field.Vector
}

// Scratch returns working memory, to be handed back with Done.
func (p *Polynomial) Scratch() *Scratch { return p.scratch.Get().(*Scratch) }

// Done takes s back, with all that it has lent.
func (p *Polynomial) Done(s *Scratch) {
	s.Release(Mark{})
	p.scratch.Put(s)
}

// A Mark is a state of a Scratch to return to.
type Mark struct{ lent, vectors, points, sums, jobs int }

// Mark returns the present state.
func (s *Scratch) Mark() Mark {
	return Mark{len(s.lent), len(s.vectors), len(s.points), len(s.sums), len(s.jobs)}
}

// Release takes back all that was lent since m.
func (s *Scratch) Release(m Mark) {
	for _, i := range s.lent[m.lent:] {
		s.shelves[i].lent--
	}
	s.lent, s.vectors, s.points = s.lent[:m.lent], s.vectors[:m.vectors], s.points[:m.points]
	s.sums, s.jobs = s.sums[:m.sums], s.jobs[:m.jobs]
}

// Vector lends a vector of length n with arbitrary contents.
func (s *Scratch) Vector(n int) field.Vector {
	i := 0
	for i < len(s.shelves) && s.shelves[i].length != n {
		i++
	}
	if i == len(s.shelves) {
		s.shelves = append(s.shelves, shelf{length: n})
	}
	sh := &s.shelves[i]
	if sh.lent == len(sh.vectors) {
		sh.vectors = append(sh.vectors, s.field.NewVector(n))
	}
	sh.lent++
	s.lent = append(s.lent, i)
	return sh.vectors[sh.lent-1]
}

// Point lends a point of the given number of vectors, each of length n.
func (s *Scratch) Point(vectors, n int) Point {
	p := s.vectors.take(vectors)
	for k := range p {
		p[k] = s.Vector(n)
	}
	return p
}

// Points lends room for n points.
func (s *Scratch) Points(n int) []Point { return s.points.take(n) }

// Jobs lends room for n jobs.
func (s *Scratch) Jobs(n int) []Job { return s.jobs.take(n) }

// Sums lends n zeros.
func (s *Scratch) Sums(n int) []Sum {
	v := s.sums.take(n)
	clear(v)
	return v
}

type stack[T any] []T

// take returns n more elements. When the stack has to grow, earlier loans keep
// the old array, so nothing needs copying.
func (s *stack[T]) take(n int) []T {
	at := len(*s)
	if at+n > cap(*s) {
		*s = make([]T, at, 2*(at+n))
	}
	*s = (*s)[:at+n]
	return (*s)[at : at+n : at+n]
}
