package scalar

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"example.com/dcled/field"
)

type vector[E any] struct {
	f *backend[E]
	e []E
}

func (f *backend[E]) NewVector(n int) field.Vector {
	return &vector[E]{f, slices.Repeat([]E{f.zero}, n)}
}

func elements[E any](v field.Vector) []E { return v.(*vector[E]).e }

func (v *vector[E]) Len() int                      { return len(v.e) }
func (v *vector[E]) At(i int) field.Elem           { return v.f.a.ToElem(v.e[i]) }
func (v *vector[E]) Set(i int, e field.Elem)       { v.e[i] = v.f.a.FromElem(e) }
func (v *vector[E]) Slice(lo, hi int) field.Vector { return &vector[E]{v.f, v.e[lo:hi]} }

func (v *vector[E]) SetBlocks(at int, blocks [][16]byte) {
	a := &v.f.a
	oneWord := a.Modulus.Bits() <= 64
	for i := range blocks {
		hi, lo := binary.BigEndian.Uint64(blocks[i][:8]), binary.BigEndian.Uint64(blocks[i][8:])
		if oneWord {
			v.e[at+i] = a.FromElem(field.Uint64(bits.Rem64(hi, lo, a.Modulus[0])))
		} else { // each half is less than the modulus
			v.e[at+i] = a.Add(a.Mul(a.FromElem(field.Uint64(hi)), v.f.word), a.FromElem(field.Uint64(lo)))
		}
	}
}

func (v *vector[E]) Gather(x field.Vector, index []int32) {
	from := elements[E](x)
	for i, j := range index {
		v.e[i] = from[j]
	}
}

func (v *vector[E]) Add(x, y field.Vector) { v.each(v.f.a.Add, elements[E](x), elements[E](y)) }
func (v *vector[E]) Sub(x, y field.Vector) { v.each(v.f.a.Sub, elements[E](x), elements[E](y)) }
func (v *vector[E]) Mul(x, y field.Vector) { v.each(v.f.a.Mul, elements[E](x), elements[E](y)) }

func (v *vector[E]) each(op func(x, y E) E, x, y []E) {
	for i := range v.e {
		v.e[i] = op(x[i], y[i])
	}
}

func (v *vector[E]) Scale(x field.Vector, c field.Elem) {
	factor := v.f.a.FromElem(c)
	for i, e := range elements[E](x) {
		v.e[i] = v.f.a.Mul(e, factor)
	}
}

func (v *vector[E]) AddDot(sum *field.Elem, y field.Vector) {
	*sum = v.f.a.ToElem(v.f.addDot(v.f.a.FromElem(*sum), v.e, elements[E](y)))
}
