package masked

import (
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/form"
	"example.com/dcled/internal/formula"
	"example.com/dcled/schemes/poly"
)

// pointsPerPass bounds the working memory of a pass over the coefficients. The
// gain from sharing a pass has run out well before it.
const pointsPerPass = 8

// A plan evaluates one or more formulas on columns of values, sharing each pass
// over the program's coefficients between them.
type plan struct {
	outputs int
	steps   [poly.MaxDegree + 1][]step // by degree
}

// A step adds weight times a part of the program at a point to an output.
type step struct {
	at     combination
	weight field.Elem
	output int
}

// add makes f the next output. Its variable i is column offset+i.
func (p *plan) add(fd field.Field, f formula.Formula, maxDegree, offset int) {
	for _, t := range f.Simplify() {
		if t.Degree <= maxDegree {
			p.steps[t.Degree] = append(p.steps[t.Degree], step{newCombination(fd, t.At, offset), rational(fd, t.Weight), p.outputs})
		}
	}
	p.outputs++
}

// columns returns the smallest range of columns that covers what p reads.
func (p *plan) columns() (lo, hi int) {
	for _, steps := range p.steps {
		for _, st := range steps {
			for _, m := range st.at {
				if hi == 0 || m.column < lo {
					lo = m.column
				}
				hi = max(hi, m.column+1)
			}
		}
	}
	return lo, hi
}

// run returns the outputs, in memory of s.
func (p *plan) run(f field.Field, program *form.Polynomial, s *form.Scratch, columns []form.Point) []form.Value {
	out := s.Values(p.outputs)
	for _, st := range p.steps[0] {
		addWeighted(f, &out[st.output][0], st.weight, program.Constant)
	}
	mark := s.Mark()
	for degree := 1; degree < len(p.steps); degree++ {
		if !program.Has(degree) {
			continue
		}
		for rest := p.steps[degree]; len(rest) > 0; {
			steps := rest[:min(len(rest), pointsPerPass)]
			rest = rest[len(steps):]
			points := s.Points(len(steps))
			for i := range steps {
				points[i] = steps[i].at.of(s, columns)
			}
			values := program.Eval(s, degree, points)
			for i := range steps {
				st := &steps[i]
				for k := range degree*(len(points[i])-1) + 1 {
					addWeighted(f, &out[st.output][k], st.weight, values[i][k])
				}
			}
			s.Release(mark)
		}
	}
	return out
}

func addWeighted(f field.Field, sum *field.Elem, weight, x field.Elem) {
	if weight != field.Uint64(1) {
		x = f.Mul(weight, x)
	}
	*sum = f.Add(*sum, x)
}

// A combination is a [formula.Value] over numbered columns. It is never empty
// where it is evaluated.
type combination []multiple

type multiple struct {
	column, times int
	factor        field.Elem // times, in the field
}

func newCombination(f field.Field, v formula.Value, offset int) (c combination) {
	for i, times := range v {
		if times != 0 {
			c = append(c, multiple{offset + i, times, integer(f, times)})
		}
	}
	return c
}

// of returns the combination of the columns, without copying if it is just one of them.
func (c combination) of(s *form.Scratch, columns []form.Point) form.Point {
	first := columns[c[0].column]
	if len(c) == 1 && c[0].times == 1 {
		return first
	}
	z := s.Point(len(first), first[0].Len())
	for k := range z {
		c.store(z[k], columns, k)
	}
	return z
}

// store sets z to the combination of vector k of each column. Multiples are
// small, so after the first they are repeated sums.
func (c combination) store(z field.Vector, columns []form.Point, k int) {
	sum := columns[c[0].column][k]
	if len(c) == 1 || c[0].times != 1 {
		z.Scale(sum, c[0].factor)
		sum = z
	}
	for _, m := range c[1:] {
		for range max(m.times, -m.times) {
			if m.times > 0 {
				z.Add(sum, columns[m.column][k])
			} else {
				z.Sub(sum, columns[m.column][k])
			}
			sum = z
		}
	}
}

func integer(f field.Field, k int) field.Elem { return f.Modulus().Reduce(big.NewInt(int64(k))) }

// rational needs a modulus above poly.MaxDegree, since denominators are factorials.
func rational(f field.Field, r *big.Rat) field.Elem {
	m := f.Modulus()
	inverse := new(big.Int).ModInverse(r.Denom(), m.Big())
	return m.Reduce(inverse.Mul(inverse, r.Num()))
}
