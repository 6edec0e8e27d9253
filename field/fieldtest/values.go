package fieldtest

import (
	"math/big"
	"slices"

	"example.com/dcled/field"
)

// Carries and borrows go wrong on values whose limbs are all zeros, all ones or equal. A back end that
// keeps x as xR mod p, in Montgomery's form, meets such limbs at values that look random from outside.
// So the suite works backwards from each usual inner form to the values that have those limbs in it.

// A form is one way to keep an element: times R, in limbs of some width.
type form struct {
	limbBits int
	radix    int      // R is 2 to this power
	inverse  *big.Int // of R
	edges    []field.Elem
}

// formsOf lists the plain forms, and Montgomery's form for each usual width of a limb. The first four
// have limbs of 64 bits, plainly and not, and then those of 32 and 52 bits.
func formsOf(m field.Modulus) []*form {
	roundUp := func(bits, width int) int { return (bits + width - 1) / width * width }
	forms := []*form{newForm(m, 64, 0)}
	for _, width := range []int{64, 32, 52, 26, 28, 29, 30, 43, 51} {
		forms = append(forms, newForm(m, width, roundUp(m.Bits(), width)))
	}
	for _, radix := range []int{roundUp(m.Bits(), 64) + 64, 256} { // a spare word, and a type of a fixed size
		if !slices.ContainsFunc(forms, func(f *form) bool { return f.limbBits == 64 && f.radix == radix }) {
			forms = append(forms, newForm(m, 64, radix))
		}
	}
	for _, width := range []int{26, 32, 43, 51, 52} {
		forms = append(forms, newForm(m, width, 0))
	}
	return forms
}

func power(bit int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(bit)) }

func newForm(m field.Modulus, limbBits, radix int) *form {
	p := m.Big()
	f := &form{limbBits: limbBits, radix: radix, inverse: new(big.Int).ModInverse(power(radix), p)}
	centres := []*big.Int{new(big.Int), new(big.Int).Rsh(p, 1), power(m.Bits() - 1), power(m.Bits()), power(limbBits - 1)}
	for bit := limbBits; bit < m.Bits()+limbBits; bit += limbBits {
		centres = append(centres, power(bit))
	}
	for _, centre := range centres {
		for step := int64(-1); step <= 1; step++ {
			x := new(big.Int).Add(centre, big.NewInt(step))
			for _, e := range []field.Elem{f.outer(m, x), f.outer(m, new(big.Int).Neg(x))} {
				if !slices.Contains(f.edges, e) {
					f.edges = append(f.edges, e)
				}
			}
		}
	}
	return f
}

// outer returns the element that this form keeps as x.
func (f *form) outer(m field.Modulus, x *big.Int) field.Elem {
	return m.Reduce(new(big.Int).Mul(x, f.inverse))
}

// nextForm moves on to another form, so that a loop over sizes also goes through all forms.
func (s *suite) nextForm() { s.form = s.forms[(slices.Index(s.forms, s.form)+1)%len(s.forms)] }

// draw returns an edge of the present form, a value with odd limbs in it, or a uniform one.
func (s *suite) draw() field.Elem {
	switch s.rand.IntN(3) {
	case 0:
		return s.edge()
	case 1:
		return s.patterned()
	}
	return s.reduce(load(&s.a, field.Elem{s.rand.Uint64(), s.rand.Uint64(), s.rand.Uint64(), s.rand.Uint64()}))
}

func (s *suite) edge() field.Elem { return s.form.edges[s.rand.IntN(len(s.form.edges))] }

// patterned returns a value whose limbs are each an edge, or near that of the modulus.
func (s *suite) patterned() field.Elem {
	width := s.form.limbBits
	ones := uint64(1)<<width - 1
	x := s.sum.SetInt64(0)
	for bit := 0; bit < s.m.Bits(); bit += width {
		ofModulus := s.a.And(s.a.Rsh(s.p, uint(bit)), s.b.SetUint64(ones)).Uint64()
		limbs := []uint64{0, 0, 1, ones, ones, ones - 1, ones >> 1, ones>>1 + 1, ofModulus, ofModulus - 1, ^ofModulus, s.rand.Uint64()}
		limb := limbs[s.rand.IntN(len(limbs))] & ones
		if bit+width >= s.m.Bits() && limb > ofModulus { // a reduction would spoil the other limbs
			limb %= ofModulus + 1
		}
		x.Or(x, s.a.Lsh(s.b.SetUint64(limb), uint(bit)))
	}
	return s.reduce(s.c.Mul(x, s.form.inverse))
}

func drawMany(n int, draw func() field.Elem) []field.Elem {
	values := make([]field.Elem, n)
	for i := range values {
		values[i] = draw()
	}
	return values
}

// An operation is one that elements and vectors both have.
type operation struct {
	name   string
	scalar func(field.Field, field.Elem, field.Elem) field.Elem
	vector func(z, x, y field.Vector)
	exact  func(z, x, y *big.Int) *big.Int
}

var (
	add        = operation{"Add", field.Field.Add, field.Vector.Add, (*big.Int).Add}
	sub        = operation{"Sub", field.Field.Sub, field.Vector.Sub, (*big.Int).Sub}
	mul        = operation{"Mul", field.Field.Mul, field.Vector.Mul, (*big.Int).Mul}
	operations = []operation{add, sub, mul}
)
