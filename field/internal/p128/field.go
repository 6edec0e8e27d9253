package p128

import "example.com/dcled/field"

// A Kernel is the inner loops, which each back end implements in its own way. Slice arguments
// have equal lengths.
type Kernel struct {
	Prime         *Prime
	Dot           func(x, y []Element) Element
	LongDot       func(x, y []Element) Element // replaces Dot for at least [Long] elements, unless it is nil
	Add, Sub, Mul func(z, x, y []Element)
	SetBlocks     func(z []Element, blocks [][16]byte)
	Scale         func(z, x []Element, c Element)
	Matrices      Matrices
}

// Long is the smallest length at which a dot product on vector instructions beats a scalar one.
// Its products are faster, but its final reduction is slower.
const Long = 48

// Matrices is the methods of a back end that make matrices.
type Matrices interface {
	NewMatrix(shape field.Shape, fill func(row int, dst []field.Elem)) field.Matrix
	field.Decoder
}

// New returns the back end that runs on k.
func New(name string, k Kernel) field.Field { return &backend{name, k} }

type backend struct {
	name   string
	kernel Kernel
}

func (f *backend) Name() string                   { return f.name }
func (f *backend) Modulus() field.Modulus         { return field.Modulus(f.kernel.Prime.P.Elem()) }
func (f *backend) Add(a, b field.Elem) field.Elem { return f.kernel.Prime.Add(From(a), From(b)).Elem() }
func (f *backend) Sub(a, b field.Elem) field.Elem { return f.kernel.Prime.Sub(From(a), From(b)).Elem() }
func (f *backend) Mul(a, b field.Elem) field.Elem { return f.kernel.Prime.Mul(From(a), From(b)).Elem() }

func (f *backend) NewVector(n int) field.Vector { return &vector{make([]Element, n), &f.kernel} }

func (f *backend) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	return f.kernel.Matrices.NewMatrix(shape, fill)
}

type vector struct {
	e      []Element
	kernel *Kernel
}

// Elements returns the memory of v, and panics unless v has length n. The check is here because
// assembly checks no bounds.
func Elements(v field.Vector, n int) []Element {
	e := v.(*vector).e
	if len(e) != n {
		panic("field: vector of the wrong length")
	}
	return e
}

func (v *vector) Len() int                      { return len(v.e) }
func (v *vector) At(i int) field.Elem           { return v.e[i].Elem() }
func (v *vector) Set(i int, e field.Elem)       { v.e[i] = From(e) }
func (v *vector) Slice(lo, hi int) field.Vector { return &vector{v.e[lo:hi], v.kernel} }

func (v *vector) SetBlocks(at int, blocks [][16]byte) {
	v.kernel.SetBlocks(v.e[at:][:len(blocks)], blocks)
}

func (v *vector) Gather(x field.Vector, index []int32) {
	from, z := x.(*vector).e, v.e[:len(index)]
	for i, j := range index {
		z[i] = from[j]
	}
}

func (v *vector) Add(x, y field.Vector) {
	v.kernel.Add(v.e, Elements(x, len(v.e)), Elements(y, len(v.e)))
}

func (v *vector) Sub(x, y field.Vector) {
	v.kernel.Sub(v.e, Elements(x, len(v.e)), Elements(y, len(v.e)))
}

func (v *vector) Mul(x, y field.Vector) {
	v.kernel.Mul(v.e, Elements(x, len(v.e)), Elements(y, len(v.e)))
}

func (v *vector) Scale(x field.Vector, c field.Elem) {
	v.kernel.Scale(v.e, Elements(x, len(v.e)), From(c))
}

func (v *vector) AddDot(sum *field.Elem, y field.Vector) {
	dot := v.kernel.Dot
	if len(v.e) >= Long && v.kernel.LongDot != nil {
		dot = v.kernel.LongDot
	}
	z := v.kernel.Prime.Add(dot(v.e, Elements(y, len(v.e))), Element{sum[0], sum[1]})
	sum[0], sum[1] = z.Lo, z.Hi
}
