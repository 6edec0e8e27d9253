package prepared

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
)

// MaxGradientDegree is the highest degree at which the head of a [nested] row is a single input.
const MaxGradientDegree = 3

// WithGradient returns a [Prepare] whose parts of up to the given degree, at most [MaxGradientDegree], also
// offer their gradients. Most back ends keep those matrices twice.
func WithGradient(degree int) Method {
	return func(f field.Field, p codec.Polynomial) (*Polynomial, error) {
		return prepare(f, &source{p: p, gradient: degree})
	}
}

// A differentiable part adds its value at x to sum, and its gradient there to g.
type differentiable interface {
	differentiate(s *Scratch, sum *Sum, g field.Vector, x Point)
}

// Gradient returns the value at a point of numbers, and the derivative by each entry of the point.
// All parts must offer their gradients; see [WithGradient].
func (p *Polynomial) Gradient(s *Scratch, x Point) (field.Elem, field.Vector) {
	sum := &s.Sums(1)[0]
	sum[0] = p.Constant
	g := s.Vector(x[0].Len())
	g.Sub(g, g)
	for degree, part := range p.parts {
		if part != nil {
			p.Differentiate(s, degree, sum, g, x)
		}
	}
	return sum[0], g
}

// Differentiate adds the value at x of the part of the given degree to sum, and its gradient there to g.
// The polynomial must have that part, and offer its gradient.
func (p *Polynomial) Differentiate(s *Scratch, degree int, sum *Sum, g field.Vector, x Point) {
	mark := s.Mark()
	p.parts[degree].(differentiable).differentiate(s, sum, g, x)
	s.Release(mark)
}

func (l linear) differentiate(_ *Scratch, sum *Sum, g field.Vector, x Point) {
	addDot(sum, l.coefficients, x)
	g.Add(g, l.coefficients[0])
}

func (all sparse) differentiate(s *Scratch, sum *Sum, g field.Vector, x Point) {
	mark := s.Mark()
	for _, r := range all {
		for left, index := range r.positions {
			others := r.coefficients
			for k, other := range r.positions {
				if k != left {
					others = s.mul(others, s.Gather(x, other))
				}
			}
			s.scatter(g, index, others)
			if left == 0 {
				addDot(sum, others, s.Gather(x, index))
			}
			s.Release(mark)
		}
	}
}

// scatter adds entry i of x to entry index[i] of g.
func (s *Scratch) scatter(g field.Vector, index []int32, x Point) {
	for i, at := range index {
		g.Set(int(at), s.field.Add(g.At(int(at)), x[0].At(i)))
	}
}

// The part is x . A t for the tails t. Its derivative by the heads is A t, and by the tails A^T x.
func (m *nested) differentiate(s *Scratch, sum *Sum, g field.Vector, x Point) {
	tails := x
	if m.steps != nil {
		tails = s.mul(s.Gather(x, m.steps[0].first), s.Gather(x, m.steps[0].rest))
	}
	byHeads := s.Point(1, m.rows)
	m.matrix.Mul(byHeads, tails)
	addDot(sum, x, byHeads)
	g.Add(g, byHeads[0])

	byTails := m.timesTransposed(s, x, tails[0].Len())
	if m.steps == nil {
		g.Add(g, byTails[0])
		return
	}
	st := m.steps[0]
	s.scatter(g, st.first, s.mul(byTails, s.Gather(x, st.rest)))
	s.scatter(g, st.rest, s.mul(byTails, s.Gather(x, st.first)))
}

// A transposable matrix can multiply by its transpose without a copy.
type transposable interface {
	MulTransposed(y, x field.Vector)
}

// timesTransposed returns the transpose of the matrix, which has the given number of columns, times x.
func (m *nested) timesTransposed(s *Scratch, x Point, columns int) Point {
	y := s.Point(1, columns)
	if t := m.transposed; t != nil {
		t.matrix.Mul(y, s.Gather(x, t.columns))
		return s.Gather(y, t.rows)
	}
	m.matrix.(transposable).MulTransposed(y[0], x[0])
	return y
}

// A transposed is the transpose of a staircase. It keeps its rows and its columns in reverse order,
// which makes it a staircase again.
type transposed struct {
	matrix        field.Matrix
	rows, columns []int32 // each counts down to 0
}

// transpose makes a transposed copy of the matrix, if it needs one. Row i of the matrix starts with coefficient offsets[i].
func (m *nested) transpose(f field.Field, shape field.Shape, offsets []int, coefficient func(k int) field.Elem) {
	if _, ok := m.matrix.(transposable); ok {
		return
	}
	t := &transposed{rows: countdown(shape.Columns), columns: countdown(len(shape.Starts))}
	own := field.Shape{Columns: len(t.columns), Starts: make([]int, len(t.rows))}
	start := 0
	for row, j := range t.rows {
		for shape.Starts[t.columns[start]] > int(j) {
			start++
		}
		own.Starts[row] = start
	}
	t.matrix = f.NewMatrix(own, func(row int, dst []field.Elem) {
		j := int(t.rows[row])
		for k, i := range t.columns[own.Starts[row]:] {
			dst[k] = coefficient(offsets[i] + j - shape.Starts[i])
		}
	})
	m.transposed = t
}

func countdown(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(n - 1 - i)
	}
	return numbers
}
