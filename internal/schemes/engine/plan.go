package engine

import (
	"errors"
	"math/big"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes/poly"
)

// pointsPerPass is the most points that one pass over the coefficients evaluates. It bounds the
// working memory, and sharing a pass among more points would be no faster.
const pointsPerPass = 8

// A plan evaluates one or more formulas on columns of values, sharing each pass
// over the program's coefficients between them.
type plan struct {
	steps    [poly.MaxDegree + 1][]step // by degree
	degree   int                        // the highest degree that has a step
	combines bool                       // some step is not simply at one column

	// Terms of one formula with one weight go into one sum, so that the weight is
	// applied once. Those of weight 1 go straight into the formula's own sum.
	sums     int
	outputs  []int // for each formula, the index of the sum that holds its value
	weighted []weightedSum

	spelled []spelledFormula // if set, one for each output, to be run in place of the steps
}

// A step adds a part of the program to a sum; see [prepared.Job].
type step struct {
	at, with combination
	sum      int
}

type weightedSum struct {
	weight      weight
	sum, output int
}

// add makes f the next output. Its variable i is column offset+i.
func (p *plan) add(fd field.Field, f formula.Formula, maxDegree, offset int) error {
	output := p.sums
	p.sums++
	p.outputs = append(p.outputs, output)
	sums := map[string]int{"1": output} // by weight
	for _, t := range f.Simplify() {
		if t.Degree > maxDegree {
			continue
		}
		sum, ok := sums[t.Weight.RatString()]
		if !ok {
			sum = p.sums
			p.sums++
			sums[t.Weight.RatString()] = sum
			w, err := newWeight(fd, t.Weight)
			if err != nil {
				return err
			}
			p.weighted = append(p.weighted, weightedSum{w, sum, output})
		}
		p.degree = max(p.degree, t.Degree)
		next := step{newCombination(fd, t.At, offset), newCombination(fd, t.With, offset), sum}
		p.combines = p.combines || next.at.needsWork() || next.with.needsWork()
		p.steps[t.Degree] = append(p.steps[t.Degree], next)
	}
	return nil
}

// columns returns the smallest range of columns that covers what p reads.
func (p *plan) columns() (lo, hi int) {
	for _, steps := range p.steps {
		for _, st := range steps {
			for _, m := range slices.Concat(st.at, st.with) {
				if hi == 0 || m.column < lo {
					lo = m.column
				}
				hi = max(hi, m.column+1)
			}
		}
	}
	return lo, hi
}

// readsProgram reports whether p has any step.
func (p *plan) readsProgram() bool {
	return p.degree > 0 || len(p.steps[0]) > 0
}

// run evaluates the plan and returns its sums, which are valid until s is released. Each output
// has width coefficients.
func (p *plan) run(f field.Field, program *prepared.Polynomial, s *prepared.Scratch, columns []prepared.Point, width int) []prepared.Sum {
	sums := s.Sums(p.sums)
	if p.spelled != nil {
		for i, formula := range p.spelled {
			formula.spelling(&sums[p.outputs[i]], program, s, columns[formula.firstColumn:])
		}
		return sums
	}
	for _, st := range p.steps[0] {
		sums[st.sum][0] = program.Constant // a formula has at most one constant term
	}
	mark := s.Mark()
	for degree := 1; degree <= p.degree; degree++ {
		if len(p.steps[degree]) == 0 || !program.Has(degree) {
			continue
		}
		for rest := p.steps[degree]; len(rest) > 0; s.Release(mark) {
			jobs := s.Jobs(min(len(rest), pointsPerPass))
			for i := range jobs {
				st := &rest[i]
				jobs[i].Sum = &sums[st.sum]
				jobs[i].At = st.at.of(s, columns)
				jobs[i].With = st.with.of(s, columns)
			}
			program.Run(s, degree, jobs)
			rest = rest[len(jobs):]
		}
	}
	for i := range p.weighted {
		w := &p.weighted[i]
		for k := range width {
			w.weight.addTo(f, &sums[w.output][k], &sums[w.sum][k])
		}
	}
	return sums
}

// A weight is a public factor. Most are 1 or -1, which need no product.
type weight struct {
	unit   int // 1 or -1 if it is that, or else 0
	factor field.Elem
}

func newWeight(f field.Field, r *big.Rat) (w weight, err error) {
	if r.IsInt() && r.Num().BitLen() == 1 {
		w.unit = r.Sign()
	}
	inverse := new(big.Int).ModInverse(r.Denom(), f.Modulus().Big())
	if inverse == nil {
		return w, errors.New("divides by a number that has no inverse in this field")
	}
	w.factor = f.Modulus().Reduce(inverse.Mul(inverse, r.Num()))
	return w, nil
}

// addTo adds w x to sum.
func (w *weight) addTo(f field.Field, sum, x *field.Elem) {
	switch w.unit {
	case 1:
		*sum = f.Add(*sum, *x)
	case -1:
		*sum = f.Sub(*sum, *x)
	default:
		*sum = f.Add(*sum, f.Mul(w.factor, *x))
	}
}

// A combination is a [formula.Value] over numbered columns.
type combination []multiple

type multiple struct {
	column, times int
	factor        field.Elem // times, in the field
}

func newCombination(f field.Field, v formula.Value, offset int) (c combination) {
	for i, times := range v {
		if times != 0 {
			c = append(c, multiple{offset + i, times, f.Modulus().Reduce(big.NewInt(int64(times)))})
		}
	}
	return c
}

// of returns the combination of the columns. The zero combination gives nil, and a single column
// is returned without copying.
func (c combination) of(s *prepared.Scratch, columns []prepared.Point) prepared.Point {
	if c == nil {
		return nil
	}
	return c.nonZero(s, columns)
}

func (c combination) needsWork() bool { return len(c) > 1 || len(c) == 1 && c[0].times != 1 }

func (c combination) nonZero(s *prepared.Scratch, columns []prepared.Point) prepared.Point {
	first := columns[c[0].column]
	if !c.needsWork() {
		return first
	}
	z := s.Point(len(first), first[0].Len())
	for k := range z {
		c.store(z[k], columns, k, s.Vector)
	}
	return z
}

// store sets z to the combination of vector k of each column. Small multiples after the first are
// computed by repeated addition, and others in a vector from newVector.
func (c combination) store(z field.Vector, columns []prepared.Point, k int, newVector func(n int) field.Vector) {
	const mostAdditions = 9
	var scaled field.Vector
	sum := columns[c[0].column][k]
	rest := c[1:]
	switch {
	case !c.needsWork(): // a copy, for which vectors have no method
		z.Sub(sum, sum)
		sum = z
		rest = c
	case c[0].times != 1:
		z.Scale(sum, c[0].factor)
		sum = z
	}
	for _, m := range rest {
		additions := max(m.times, -m.times)
		if additions > mostAdditions {
			if scaled == nil {
				scaled = newVector(z.Len())
			}
			scaled.Scale(columns[m.column][k], m.factor)
			z.Add(sum, scaled)
			sum = z
			continue
		}
		for range additions {
			if m.times > 0 {
				z.Add(sum, columns[m.column][k])
			} else {
				z.Sub(sum, columns[m.column][k])
			}
			sum = z
		}
	}
}
