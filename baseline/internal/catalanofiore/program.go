package catalanofiore

import (
	"errors"
	"iter"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A program works on points that have only the inputs it uses.
type program struct {
	id           string
	ring         field.Field
	labels, used *schemes.Labels
	position     []int32 // of each input among those used; nil if all are
	poly         *poly.Polynomial
	layout       *prepared.Polynomial
	gradients    []*gradient // of a dense program's parts, unless it goes term by term
}

func (p *program) Labels() *schemes.Labels { return p.labels }

func (s *scheme) Prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	if err := check.Program(&s.info, f, labels); err != nil {
		return nil, err
	}
	byMatrix := f.IsDense() && !s.options.TermByTerm
	if byMatrix {
		if err := checkGradient(f); err != nil {
			return nil, err
		}
	}
	laidOut, err := prepared.Prepare(s.ring, f) // which checks every coefficient
	if err != nil {
		return nil, err
	}
	used, err := locate.Select(labels, laidOut.Used)
	if err != nil {
		return nil, err
	}
	p := &program{id: s.id, ring: s.ring, labels: labels, used: used, poly: f, layout: laidOut}
	for degree := 2; byMatrix && degree <= f.Degree(); degree++ {
		p.gradients = append(p.gradients, newGradient(s.ring, f, degree))
	}
	if laidOut.Used != nil {
		p.position = make([]int32, f.Inputs())
		for i, input := range laidOut.Used {
			p.position[input] = int32(i)
		}
	}
	return p, nil
}

func (s *scheme) own(p schemes.Program) (*program, error) {
	if p == nil {
		return nil, errors.New("no program given")
	}
	if own, ok := p.(*program); ok && own.id == s.id {
		return own, nil
	}
	return nil, check.Foreign(&s.info, "program")
}

// value returns the start value plus all terms but the constant at x.
func (p *program) value(sum field.Elem, x field.Vector) field.Elem {
	scratch := p.layout.Scratch()
	defer p.layout.Done(scratch)
	value := prepared.Sum{sum}
	for degree := 1; degree <= MaxDegree; degree++ {
		if p.layout.Has(degree) {
			p.layout.Run(scratch, degree, []prepared.Job{{Sum: &value, At: prepared.Point{x}}})
		}
	}
	return value[0]
}

// EvalInClear returns the program's value from its layout, on one value for each
// label. The harness checks Prepare with it where Eval would take minutes.
func (p *program) EvalInClear(x []field.Elem) field.Elem {
	v := p.ring.NewVector(p.used.Len())
	for i := range v.Len() {
		if p.layout.Used == nil {
			v.Set(i, x[i])
		} else {
			v.Set(i, x[p.layout.Used[i]])
		}
	}
	return p.value(p.layout.Constant, v)
}

// partials yields, for each factor of each term of at least the given degree,
// that factor's position and the rest of the term at x.
func (p *program) partials(lowest int, x field.Vector) iter.Seq2[int, field.Elem] {
	at := func(input int) int {
		if p.position == nil {
			return input
		}
		return int(p.position[input])
	}
	return func(yield func(int, field.Elem) bool) {
		for t := range p.poly.Terms() {
			if len(t.Inputs) < lowest {
				continue
			}
			for skip, input := range t.Inputs {
				rest := t.Coefficient
				for k, other := range t.Inputs {
					if k != skip {
						rest = p.ring.Mul(rest, x.At(at(other)))
					}
				}
				if !yield(at(input), rest) {
					return
				}
			}
		}
	}
}

// exponents returns the sum of each position's partials: the gradient at x of the
// terms of at least the given degree.
func (p *program) exponents(lowest int, x field.Vector) []field.Elem {
	e := make([]field.Elem, x.Len())
	if !p.poly.IsDense() {
		for j, partial := range p.partials(lowest, x) {
			e[j] = p.ring.Add(e[j], partial)
		}
		return e
	}
	sum := p.ring.NewVector(len(e))
	for _, g := range p.gradients {
		if g.degree >= lowest {
			sum.Add(sum, g.at(p.ring, x))
		}
	}
	for j := range e {
		e[j] = sum.At(j)
	}
	return e
}
