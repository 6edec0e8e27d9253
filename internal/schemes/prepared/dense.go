package prepared

import (
	"cmp"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/monomial"
)

func (p *Polynomial) layOutDense(src *source) {
	n := src.p.Inputs()
	p.Constant = src.dense(0)
	first := 1
	for degree := 1; degree <= src.p.Degree(); degree++ {
		if degree == 1 {
			p.parts[degree] = newLinear(p.field, n, func(k int) field.Elem { return src.dense(first + k) })
		} else {
			m, shape, offsets := newNested(n, degree, first)
			m.matrix = p.newMatrix(src, shape, offsets)
			if degree <= src.gradient && src.err == nil {
				m.transpose(p.field, shape, offsets, src.at)
			}
			p.parts[degree] = m
		}
		first += monomial.Count(n, degree)
	}
}

// newMatrix returns the matrix whose row i starts with term offsets[i].
func (p *Polynomial) newMatrix(src *source, shape field.Shape, offsets []int) field.Matrix {
	if src.p.Coefficients == nil {
		return p.field.NewMatrix(shape, func(i int, dst []field.Elem) { src.fill(dst, offsets[i]) })
	}
	rows := make([][]byte, len(offsets))
	size := src.modulus.Size()
	for i, offset := range offsets {
		rows[i] = src.p.Coefficients[offset*size:][:(shape.Columns-shape.Starts[i])*size]
	}
	if src.once {
		s := &stream{field: p.field, source: src.p, shape: shape, rows: rows}
		p.streams = append(p.streams, s)
		return s
	}
	m, err := field.DecodeMatrix(p.field, shape, rows)
	if err != nil && src.err == nil {
		src.err = explain(err, src.p, src.modulus)
	}
	return m
}

// linear is a dense part of degree 1.
type linear struct{ coefficients Point }

func newLinear(f field.Field, n int, coefficient func(k int) field.Elem) linear {
	v := f.NewVector(n)
	for k := range n {
		v.Set(k, coefficient(k))
	}
	return linear{Point{v}}
}

func (l linear) run(_ *Scratch, jobs []Job) {
	for i := range jobs {
		addDot(jobs[i].Sum, l.coefficients, jobs[i].At)
	}
}

// nested is a dense part of degree 2 or more, as nested rows.
//
// Cut each monomial in the middle into a head and a tail. The tails that can
// follow a head are those that start at its last variable or later, and in
// dictionary order they are the end of the list of all tails. So the part is
//
//	sum over heads h of h(x) * (row h of A) . (all tails at x)
//
// for a staircase matrix A, at one product per term. At degree 2 heads and tails
// are both x, and A is the triangle of coefficients.
type nested struct {
	matrix field.Matrix
	rows   int

	transposed *transposed // nil if no gradient is wanted, or the matrix is [transposable]

	// steps[e] builds the monomials of degree e+2 from those of degree e+1.
	steps []step

	headDegree int
	headOrder  []int32 // the head of each row; nil when that is the dictionary order
}

// A step lists each monomial as its first variable and the rank of the rest.
type step struct{ first, rest []int32 }

// newNested returns a part without its matrix, the shape of that matrix, and the term
// that each row starts with. The part's own terms start at offset.
func newNested(n, degree, offset int) (_ *nested, _ field.Shape, offsets []int) {
	headDegree := degree / 2
	tailDegree := degree - headDegree
	columns := monomial.Count(n, tailDegree)

	type row struct{ head, start, offset int }
	rows := make([]row, 0, monomial.Count(n, headDegree))
	for head := range monomial.All(n, headDegree) {
		start := monomial.From(n, tailDegree, head[headDegree-1])
		rows = append(rows, row{len(rows), start, offset})
		offset += columns - start
	}
	if headDegree > 1 {
		slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.start, b.start) })
	}

	m := &nested{rows: len(rows), headDegree: headDegree}
	shape := field.Shape{Columns: columns, Starts: make([]int, len(rows))}
	offsets = make([]int, len(rows))
	for i, r := range rows {
		shape.Starts[i] = r.start
		offsets[i] = r.offset
		if headDegree > 1 {
			m.headOrder = append(m.headOrder, int32(r.head))
		}
	}
	for e := 1; e < tailDegree; e++ {
		var st step
		for first := range n {
			for rest, end := monomial.From(n, e, first), monomial.Count(n, e); rest < end; rest++ {
				st.first, st.rest = append(st.first, int32(first)), append(st.rest, int32(rest))
			}
		}
		m.steps = append(m.steps, st)
	}
	return m, shape, offsets
}

func (m *nested) run(s *Scratch, jobs []Job) {
	heads, tails := s.Points(len(jobs)), s.Points(len(jobs))
	count := 0
	for i := range jobs {
		x := jobs[i].At
		heads[i] = jobs[i].first()
		tails[i] = x
		for e, st := range m.steps {
			tails[i] = s.mul(s.Gather(x, st.first), s.Gather(tails[i], st.rest))
			if e+2 == m.headDegree {
				heads[i] = s.Gather(tails[i], m.headOrder)
			}
		}
		count += len(tails[i])
	}

	xs := s.vectors.take(count)[:0]
	for _, tail := range tails {
		xs = append(xs, tail...)
	}
	ys := s.Point(count, m.rows)
	m.matrix.Mul(ys, xs)

	for i, tail := range tails {
		addDot(jobs[i].Sum, heads[i], ys[:len(tail)])
		ys = ys[len(tail):]
	}
}
