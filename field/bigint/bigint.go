// Package bigint is the back end "big", on math/big. It is deliberately not tuned: it
// reduces after every product. It is not constant-time.
package bigint

import (
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/steps"
)

// New returns the back end at the default prime.
func New() field.Field { return &backend{field.P128(), field.P128().Big()} }

// NewMod returns the back end at any prime of 16 to 256 bits.
// Masks are within 2^-100 of uniform at every prime, but a verifiable scheme is
// only as sound as its prime is large.
func NewMod(p *big.Int) (field.Field, error) {
	m, err := field.NewPrime(p)
	if err != nil {
		return nil, err
	}
	return &backend{m, m.Big()}, nil
}

type backend struct {
	modulus field.Modulus
	p       *big.Int
}

func (*backend) Name() string             { return "big" }
func (f *backend) Modulus() field.Modulus { return f.modulus }

func (f *backend) Add(a, b field.Elem) field.Elem { return f.apply((*big.Int).Add, a, b) }
func (f *backend) Sub(a, b field.Elem) field.Elem { return f.apply((*big.Int).Sub, a, b) }
func (f *backend) Mul(a, b field.Elem) field.Elem { return f.apply((*big.Int).Mul, a, b) }

type operation func(z, x, y *big.Int) *big.Int

func (f *backend) apply(op operation, a, b field.Elem) field.Elem {
	return f.modulus.Reduce(op(new(big.Int), a.Big(), b.Big()))
}

// A reducer keeps the temporaries that math/big would otherwise allocate for
// every product.
type reducer struct {
	p              *big.Int
	wide, quotient big.Int
}

// reduce sets z to r.wide mod p.
func (r *reducer) reduce(z *big.Int) {
	if r.quotient.QuoRem(&r.wide, r.p, z); z.Sign() < 0 {
		z.Add(z, r.p)
	}
}

func (r *reducer) addProduct(sum, x, y *big.Int) {
	r.wide.Add(r.wide.Mul(x, y), sum)
	r.reduce(sum)
}

type vector struct {
	*backend
	e []big.Int
}

func (f *backend) NewVector(n int) field.Vector { return &vector{f, make([]big.Int, n)} }

func ints(v field.Vector) []big.Int { return v.(*vector).e }

func (v *vector) Len() int                      { return len(v.e) }
func (v *vector) At(i int) field.Elem           { return v.modulus.Reduce(&v.e[i]) }
func (v *vector) Set(i int, e field.Elem)       { v.e[i].Set(e.Big()) }
func (v *vector) Slice(lo, hi int) field.Vector { return &vector{v.backend, v.e[lo:hi]} }

func (v *vector) SetBlocks(at int, blocks [][16]byte) {
	r := reducer{p: v.p}
	for i := range blocks {
		r.wide.SetBytes(blocks[i][:])
		r.reduce(&v.e[at+i])
	}
}

func (v *vector) Gather(x field.Vector, index []int32) {
	for i, j := range index {
		v.e[i].Set(&ints(x)[j])
	}
}

func (v *vector) Add(x, y field.Vector) { v.each((*big.Int).Add, ints(x), ints(y)) }
func (v *vector) Sub(x, y field.Vector) { v.each((*big.Int).Sub, ints(x), ints(y)) }
func (v *vector) Mul(x, y field.Vector) { v.each((*big.Int).Mul, ints(x), ints(y)) }

func (v *vector) Scale(x field.Vector, c field.Elem) {
	factor := c.Big()
	v.each(func(z, x, _ *big.Int) *big.Int { return z.Mul(x, factor) }, ints(x), ints(x))
}

func (v *vector) each(op operation, x, y []big.Int) {
	r := reducer{p: v.p}
	for i := range v.e {
		op(&r.wide, &x[i], &y[i])
		r.reduce(&v.e[i])
	}
}

func (v *vector) AddDot(sum *field.Elem, y field.Vector) {
	r, total, other := reducer{p: v.p}, sum.Big(), ints(y)
	for i := range v.e {
		r.addProduct(total, &v.e[i], &other[i])
	}
	*sum = v.modulus.Reduce(total)
}

// A matrix stores raw words, which take a third of the memory of one big.Int per entry.
type matrix struct {
	field.Shape
	p     *big.Int
	words []big.Word
}

func (f *backend) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	width := len(f.p.Bits())
	m := &matrix{shape, f.p, make([]big.Word, shape.Entries()*width)}
	rest := m.words
	for row := range shape.Rows(fill) {
		for _, e := range row {
			copy(rest, e.Big().Bits())
			rest = rest[width:]
		}
	}
	return m
}

func (m *matrix) Mul(ys, xs []field.Vector) {
	r, width := reducer{p: m.p}, len(m.p.Bits())
	var entry big.Int
	steps.Begin()
	for k := range xs {
		x, y, rest := ints(xs[k]), ints(ys[k]), m.words
		for i, start := range m.Starts {
			y[i].SetUint64(0)
			for j := start; j < m.Columns; j++ {
				r.addProduct(&y[i], entry.SetBits(rest[:width]), &x[j])
				rest = rest[width:]
			}
			steps.Done(m.Columns - start)
		}
	}
}
