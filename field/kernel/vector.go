package kernel

import (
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

// elements returns the memory of v, and panics unless v has length n. The check is here because C checks no bounds.
func elements[E any](v field.Vector, n int) []E {
	e := v.(*vector[E]).e
	if len(e) != n {
		panic("field: vector of the wrong length")
	}
	return e
}

func (v *vector[E]) Len() int                      { return len(v.e) }
func (v *vector[E]) At(i int) field.Elem           { return v.f.kernel.ToElem(v.e[i]) }
func (v *vector[E]) Set(i int, e field.Elem)       { v.e[i] = v.f.kernel.FromElem(e) }
func (v *vector[E]) Slice(lo, hi int) field.Vector { return &vector[E]{v.f, v.e[lo:hi]} }

func (v *vector[E]) SetBlocks(at int, blocks [][16]byte) {
	for i := range blocks {
		v.Set(at+i, v.f.FromBlock(&blocks[i]))
	}
}

func (v *vector[E]) Gather(x field.Vector, index []int32) {
	from := x.(*vector[E]).e
	for i, j := range index {
		v.e[i] = from[j]
	}
}

func (v *vector[E]) Add(x, y field.Vector) { v.apply(v.f.kernel.Add, x, y) }
func (v *vector[E]) Sub(x, y field.Vector) { v.apply(v.f.kernel.Sub, x, y) }
func (v *vector[E]) Mul(x, y field.Vector) { v.apply(v.f.kernel.Mul, x, y) }

func (v *vector[E]) apply(loop func(z, x, y []E), x, y field.Vector) {
	if n := len(v.e); n > 0 {
		loop(v.e, elements[E](x, n), elements[E](y, n))
	}
}

// Scale multiplies by a short vector of copies of c, piece by piece.
func (v *vector[E]) Scale(x field.Vector, c field.Elem) {
	const piece = 64
	from := elements[E](x, len(v.e))
	factors := slices.Repeat([]E{v.f.kernel.FromElem(c)}, min(piece, len(from)))
	for at := 0; at < len(from); at += piece {
		end := min(at+piece, len(from))
		v.f.kernel.Mul(v.e[at:end], from[at:end], factors[:end-at])
	}
}

func (v *vector[E]) AddDot(sum *field.Elem, y field.Vector) {
	k := &v.f.kernel
	other := elements[E](y, len(v.e))
	for at := 0; at < len(other); at += field.MaxColumns {
		end := min(at+field.MaxColumns, len(other))
		*sum = v.f.Add(*sum, k.ToElem(k.Dot(v.e[at:end], other[at:end])))
	}
}
