// Package gnark makes a back end of any prime field from gnark-crypto, on that
// library's vector routines.
package gnark

import (
	"encoding/binary"
	"math/big"

	"example.com/dcled/field"
)

// element is the part of a gnark-crypto Element's methods that is used here.
type element[E any] interface {
	*E
	SetUint64(uint64) *E
	Add(x, y *E) *E
	Sub(x, y *E) *E
	Mul(x, y *E) *E
}

// slice is the same for its Vector.
type slice[E any, V ~[]E] interface {
	*V
	Add(x, y V)
	Sub(x, y V)
	Mul(x, y V)
	ScalarMul(x V, c *E)
	InnerProduct(y V) E
}

// New returns the back end on vectors V of elements E. The two functions convert
// into and out of Montgomery form.
func New[V ~[]E, E any, PE element[E], PV slice[E, V]](name string, p *big.Int, from func(field.Elem) E, to func(E) field.Elem) field.Field {
	modulus, _ := field.FromBig(p) // the callers' primes fit
	f := &backend[V, E, PE, PV]{name: name, modulus: field.Modulus(modulus), from: from, to: to}
	f.word = from(f.modulus.Reduce(new(big.Int).Lsh(big.NewInt(1), 64)))
	return f
}

type backend[V ~[]E, E any, PE element[E], PV slice[E, V]] struct {
	name    string
	modulus field.Modulus
	from    func(field.Elem) E
	to      func(E) field.Elem
	word    E // 2^64
}

func (f *backend[V, E, PE, PV]) Name() string           { return f.name }
func (f *backend[V, E, PE, PV]) Modulus() field.Modulus { return f.modulus }

func (f *backend[V, E, PE, PV]) Add(a, b field.Elem) field.Elem { return f.apply(PE.Add, a, b) }
func (f *backend[V, E, PE, PV]) Sub(a, b field.Elem) field.Elem { return f.apply(PE.Sub, a, b) }
func (f *backend[V, E, PE, PV]) Mul(a, b field.Elem) field.Elem { return f.apply(PE.Mul, a, b) }

func (f *backend[V, E, PE, PV]) apply(op func(z PE, x, y *E) *E, a, b field.Elem) field.Elem {
	xy := [2]E{f.from(a), f.from(b)}
	return f.to(*op(&xy[0], &xy[0], &xy[1]))
}

func (f *backend[V, E, PE, PV]) NewVector(n int) field.Vector {
	return &vector[V, E, PE, PV]{f, make(V, n)}
}

func (f *backend[V, E, PE, PV]) elements(v field.Vector) V { return v.(*vector[V, E, PE, PV]).e }

type vector[V ~[]E, E any, PE element[E], PV slice[E, V]] struct {
	f *backend[V, E, PE, PV]
	e V
}

func (v *vector[V, E, PE, PV]) Len() int                { return len(v.e) }
func (v *vector[V, E, PE, PV]) At(i int) field.Elem     { return v.f.to(v.e[i]) }
func (v *vector[V, E, PE, PV]) Set(i int, e field.Elem) { v.e[i] = v.f.from(e) }

func (v *vector[V, E, PE, PV]) Slice(lo, hi int) field.Vector {
	return &vector[V, E, PE, PV]{v.f, v.e[lo:hi]}
}

func (v *vector[V, E, PE, PV]) SetBlocks(at int, blocks [][16]byte) {
	low := PE(new(E))
	for i := range blocks {
		z := PE(&v.e[at+i])
		z.Mul(z.SetUint64(binary.BigEndian.Uint64(blocks[i][:8])), &v.f.word)
		z.Add(z, low.SetUint64(binary.BigEndian.Uint64(blocks[i][8:])))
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
	factor := v.f.from(c)
	PV(&v.e).ScalarMul(v.f.elements(x), &factor)
}

func (v *vector[V, E, PE, PV]) AddDot(sum *field.Elem, y field.Vector) {
	*sum = v.f.Add(*sum, v.f.to(PV(&v.e).InnerProduct(v.f.elements(y))))
}

type matrix[V ~[]E, E any, PE element[E], PV slice[E, V]] struct {
	f    *backend[V, E, PE, PV]
	rows []V
}

func (f *backend[V, E, PE, PV]) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	m := &matrix[V, E, PE, PV]{f: f}
	entries := make(V, 0, shape.Entries())
	for row := range shape.Rows(fill) {
		for _, e := range row {
			entries = append(entries, f.from(e))
		}
		m.rows = append(m.rows, entries[len(entries)-len(row):])
	}
	return m
}

func (m *matrix[V, E, PE, PV]) Mul(ys, xs []field.Vector) {
	for i, row := range m.rows {
		for k := range xs {
			x := m.f.elements(xs[k])
			m.f.elements(ys[k])[i] = PV(&m.rows[i]).InnerProduct(x[len(x)-len(row):])
		}
	}
}
