package gnark

import (
	"encoding/binary"
	"math/bits"

	"example.com/dcled/field"
)

type vector[V ~[]E, E upTo256Bits, PE element[E], PV slice[E, V]] struct {
	f *backend[V, E, PE, PV]
	e V
}

func (f *backend[V, E, PE, PV]) NewVector(n int) field.Vector {
	return &vector[V, E, PE, PV]{f, make(V, n)}
}

func (f *backend[V, E, PE, PV]) elements(v field.Vector) V { return v.(*vector[V, E, PE, PV]).e }

func (v *vector[V, E, PE, PV]) Len() int                { return len(v.e) }
func (v *vector[V, E, PE, PV]) At(i int) field.Elem     { return v.f.get(&v.e[i]) }
func (v *vector[V, E, PE, PV]) Set(i int, e field.Elem) { v.f.set(&v.e[i], e) }

func (v *vector[V, E, PE, PV]) Slice(lo, hi int) field.Vector {
	return &vector[V, E, PE, PV]{v.f, v.e[lo:hi]}
}

func (v *vector[V, E, PE, PV]) SetBlocks(at int, blocks [][16]byte) {
	var low PE // for a field of two words, in which a block may need reducing
	if len(v.f.word) == 2 {
		low = new(E)
	}
	for i := range blocks {
		hi, lo := binary.BigEndian.Uint64(blocks[i][:8]), binary.BigEndian.Uint64(blocks[i][8:])
		switch z := PE(&v.e[at+i]); len(v.f.word) {
		case 1:
			z.SetUint64(bits.Rem64(hi, lo, v.f.modulus[0]))
		case 2:
			z.Add(z.Mul(z.SetUint64(hi), &v.f.word), low.SetUint64(lo))
		default:
			v.f.set(z, field.Elem{lo, hi})
		}
	}
}

func (v *vector[V, E, PE, PV]) Gather(x field.Vector, index []int32) {
	from := v.f.elements(x)
	for i, j := range index {
		v.e[i] = from[j]
	}
}

func (v *vector[V, E, PE, PV]) Add(x, y field.Vector) { PV(&v.e).Add(v.f.elements(x), v.f.elements(y)) }
func (v *vector[V, E, PE, PV]) Sub(x, y field.Vector) { PV(&v.e).Sub(v.f.elements(x), v.f.elements(y)) }
func (v *vector[V, E, PE, PV]) Mul(x, y field.Vector) { PV(&v.e).Mul(v.f.elements(x), v.f.elements(y)) }

func (v *vector[V, E, PE, PV]) Scale(x field.Vector, c field.Elem) {
	var factor E
	v.f.set(&factor, c)
	PV(&v.e).ScalarMul(v.f.elements(x), &factor)
}

func (v *vector[V, E, PE, PV]) AddDot(sum *field.Elem, y field.Vector) {
	terms := [2]E{PV(&v.e).InnerProduct(v.f.elements(y))}
	v.f.set(&terms[1], *sum)
	*sum = v.f.get(PE(&terms[0]).Add(&terms[0], &terms[1]))
}
