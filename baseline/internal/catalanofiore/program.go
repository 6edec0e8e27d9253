package catalanofiore

import (
	"errors"
	"iter"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A program is prepared for vectors that have entries only for the labels in used.
type program struct {
	id           string
	ring         field.Field
	labels, used *schemes.Labels
	position     []int32 // of each input among those used; nil if all are
	poly         codec.Polynomial
	layout       *prepared.Polynomial
	hash         uint64 // its fingerprint

	// These are for the gradient of a dense program. If one is missing, its part is
	// worked out from the coefficients when it is needed.
	quadratic bool // whether the layout offers that part's gradient
	cubic     *gradient
}

func (p *program) Labels() *schemes.Labels { return p.labels }

// Relabel implements [schemes.Relabeler].
func (p *program) Relabel(labels *schemes.Labels) (schemes.Program, error) {
	hash, err := check.Relabel(p, labels, p.hash)
	if err != nil {
		return nil, err
	}
	other := *p
	other.labels = labels
	other.hash = hash
	other.used = locate.Select(labels, p.layout.Used())
	return &other, nil
}

func (s *scheme) Prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	return s.PrepareFor(1, f, labels) // what server 1 needs includes what server 2 and the client need
}

// PrepareFor lays out only what one server needs. Server 2 uses no gradient but that
// of the cubic part.
func (s *scheme) PrepareFor(server int, f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	if err := check.Program(&s.info, f, labels); err != nil {
		return nil, err
	}
	return s.prepare(server, codec.Polynomial{Polynomial: f}, labels)
}

// PrepareEncoded implements [schemes.ProgramDecoder].
func (s *scheme) PrepareEncoded(encoded []byte) (schemes.Program, error) {
	f, labels, err := check.Decode(&s.info, encoded)
	if err != nil {
		return nil, err
	}
	return s.prepare(1, f, labels)
}

func (s *scheme) prepare(server int, f codec.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	quadratic := s.usesGradientMatrix(f) && f.Degree() >= 2 && server == 1
	layOut := prepared.Prepare
	if quadratic {
		layOut = prepared.WithGradient(2)
	}
	p, err := s.newProgram(f, labels, layOut) // which checks every coefficient
	if err != nil {
		return nil, err
	}
	p.quadratic = quadratic
	if s.usesGradientMatrix(f) && f.Degree() == 3 {
		p.cubic = newGradient(s.ring, f, 3)
	}
	return p, nil
}

// decodeForOneUse returns a program for one evaluation, without any gradient; see [prepared.Once].
func (s *scheme) decodeForOneUse(encoded []byte) (*program, error) {
	f, labels, err := check.Decode(&s.info, encoded)
	if err != nil {
		return nil, err
	}
	return s.newProgram(f, labels, prepared.Once)
}

func (s *scheme) usesGradientMatrix(f codec.Polynomial) bool {
	return f.IsDense() && !s.options.TermByTerm
}

func (s *scheme) newProgram(f codec.Polynomial, labels *schemes.Labels, prepare prepared.Method) (*program, error) {
	if s.usesGradientMatrix(f) {
		if err := checkGradient(f.Polynomial); err != nil {
			return nil, err
		}
	}
	laidOut, err := prepare(s.ring, f)
	if err != nil {
		return nil, err
	}
	p := &program{id: s.id, ring: s.ring, labels: labels, used: locate.Select(labels, laidOut.Used()), poly: f, layout: laidOut}
	p.hash = laidOut.Fingerprint(labels)
	if laidOut.Used() != nil {
		p.position = make([]int32, f.Inputs())
		for i, input := range laidOut.Used() {
			p.position[input] = int32(i)
		}
	}
	return p, nil
}

// lowestCrossDegree returns the lowest degree of the terms for which a server computes products
// with its ciphertexts; see the package comment.
func lowestCrossDegree(server int) int { return server + 1 }

func (s *scheme) own(p schemes.Program) (*program, error) {
	if p == nil {
		return nil, errors.New("no program given")
	}
	if own, ok := p.(*program); ok && own.id == s.id {
		return own, nil
	}
	return nil, check.Foreign(&s.info, "program")
}

// value returns sum plus the program at x, without the program's constant and any part of the given degrees.
func (p *program) value(sum field.Elem, x field.Vector, leftOut ...int) field.Elem {
	scratch := p.layout.Scratch()
	defer p.layout.Done(scratch)
	value := prepared.Sum{sum}
	for degree := 1; degree <= MaxDegree; degree++ {
		if p.layout.Has(degree) && !slices.Contains(leftOut, degree) {
			p.layout.Run(scratch, degree, []prepared.Job{{Sum: &value, At: prepared.Point{x}}})
		}
	}
	return value[0]
}

// quadraticAt returns the value and the gradient of the quadratic part at x. One product with its matrix serves both.
func (p *program) quadraticAt(x field.Vector) (field.Elem, field.Vector) {
	scratch := p.layout.Scratch()
	defer p.layout.Done(scratch)
	var value prepared.Sum
	gradient := p.ring.NewVector(x.Len())
	p.layout.Differentiate(scratch, 2, &value, gradient, prepared.Point{x})
	return value[0], gradient
}

// EvalInClear evaluates the prepared program on one unencrypted value per label. The harness
// uses it to check Prepare where Eval would take minutes.
func (p *program) EvalInClear(x []field.Elem) field.Elem {
	v := p.ring.NewVector(p.used.Len())
	for i := range v.Len() {
		if p.layout.Used() == nil {
			v.Set(i, x[i])
		} else {
			v.Set(i, x[p.layout.Used()[i]])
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
// terms of at least the given degree. For a dense program it adds them to sum, unless that is nil.
func (p *program) exponents(lowest int, x, sum field.Vector) ([]field.Elem, error) {
	e := make([]field.Elem, x.Len())
	if !p.poly.IsDense() {
		for j, partial := range p.partials(lowest, x) {
			e[j] = p.ring.Add(e[j], partial)
		}
		return e, nil
	}
	if sum == nil {
		sum = p.ring.NewVector(len(e))
	}
	for degree := lowest; degree <= p.poly.Degree(); degree++ {
		y, err := p.gradientAt(degree, x)
		if err != nil {
			return nil, err
		}
		sum.Add(sum, y)
	}
	for j := range e {
		e[j] = sum.At(j)
	}
	return e, nil
}

func (p *program) gradientAt(degree int, x field.Vector) (y field.Vector, err error) {
	switch {
	case degree == 3 && p.cubic != nil:
		return p.cubic.at(p.ring, x), nil
	case degree == 2 && p.poly.Coefficients != nil:
		return quadraticGradientAt(p.ring, p.poly, x)
	}
	return newGradient(p.ring, p.poly, degree).at(p.ring, x), nil
}
