// Package fieldtest is the conformance suite of [field.Field]. It compares a back end with
// math/big on seeded inputs of which half are edge cases, at lengths around every block
// boundary, and on rows long enough to overflow a sum that is reduced too late. A back end's
// test is one line:
//
//	func TestConformance(t *testing.T) { fieldtest.Run(t, u128.New()) }
package fieldtest

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/dcled/field"
)

// Run runs the conformance suite on f, with a subtest for each part.
func Run(t *testing.T, f field.Field) {
	t.Helper()
	s := newSuite(f)
	t.Run("scalars", s.scalars)
	t.Run("vectors", s.vectors)
	t.Run("blocks", s.blocks)
	t.Run("matrices", s.matrices)
	t.Run("encodings", s.encodings)
	t.Run("overflow", s.overflow)
}

type suite struct {
	field.Field
	m     field.Modulus
	edges []field.Elem
	rand  *rand.Rand
}

func newSuite(f field.Field) *suite {
	s := &suite{Field: f, m: f.Modulus(), rand: rand.New(rand.NewPCG(1, 2))}
	centres := []*big.Int{new(big.Int), new(big.Int).Rsh(s.m.Big(), 1), big.NewInt(159), big.NewInt(-159)}
	for _, bit := range []uint{26, 32, 43, 52, 63, 64, 78, 86, 104, 127, 128, 192} { // where limbs end
		power := new(big.Int).Lsh(big.NewInt(1), bit)
		centres = append(centres, power, new(big.Int).Neg(power))
	}
	for _, centre := range centres {
		for d := int64(-1); d <= 1; d++ {
			s.edges = append(s.edges, s.m.Reduce(new(big.Int).Add(centre, big.NewInt(d))))
		}
	}
	return s
}

// draw returns an edge value half the time, and otherwise a uniform one.
func (s *suite) draw() field.Elem {
	if s.rand.IntN(2) == 0 {
		return s.edges[s.rand.IntN(len(s.edges))]
	}
	return s.m.Reduce(field.Elem{s.rand.Uint64(), s.rand.Uint64(), s.rand.Uint64(), s.rand.Uint64()}.Big())
}

func (s *suite) values(n int, draw func() field.Elem) ([]field.Elem, field.Vector) {
	values, v := make([]field.Elem, n), s.NewVector(n)
	for i := range values {
		values[i] = draw()
		v.Set(i, values[i])
	}
	return values, v
}

func (s *suite) dot(x, y []field.Elem) field.Elem {
	sum := new(big.Int)
	for i := range x {
		a := x[i].Big()
		sum.Add(sum, a.Mul(a, y[i].Big()))
	}
	return s.m.Reduce(sum)
}

type operation struct {
	name   string
	scalar func(field.Field, field.Elem, field.Elem) field.Elem
	vector func(z, x, y field.Vector)
	exact  func(z, x, y *big.Int) *big.Int
}

var operations = []operation{
	{"Add", field.Field.Add, field.Vector.Add, (*big.Int).Add},
	{"Sub", field.Field.Sub, field.Vector.Sub, (*big.Int).Sub},
	{"Mul", field.Field.Mul, field.Vector.Mul, (*big.Int).Mul},
}

func (s *suite) want(op operation, a, b field.Elem) field.Elem {
	return s.m.Reduce(op.exact(new(big.Int), a.Big(), b.Big()))
}

func expect(t *testing.T, name string, v field.Vector, n int, want func(i int) field.Elem) {
	t.Helper()
	if v.Len() != n {
		t.Fatalf("%s: length %d, want %d", name, v.Len(), n)
	}
	for i := range n {
		if got := v.At(i); got != want(i) {
			t.Fatalf("%s: element %d of %d is %v, want %v", name, i, n, got, want(i))
		}
	}
}

// scalars tries every pair of edge values, one by one and as vectors.
func (s *suite) scalars(t *testing.T) {
	n := len(s.edges)
	x, y, z := s.NewVector(n), s.NewVector(n), s.NewVector(n)
	for _, a := range s.edges {
		for i, b := range s.edges {
			x.Set(i, a)
			y.Set(i, b)
		}
		for _, op := range operations {
			for _, b := range s.edges {
				if got, want := op.scalar(s.Field, a, b), s.want(op, a, b); got != want {
					t.Fatalf("%s(%v, %v) = %v, want %v", op.name, a, b, got, want)
				}
			}
			op.vector(z, x, y)
			expect(t, op.name, z, n, func(i int) field.Elem { return s.want(op, a, s.edges[i]) })
		}
		if a != (field.Elem{}) && s.Mul(a, field.Inv(s.Field, a)) != field.Uint64(1) {
			t.Fatalf("Inv(%v) is wrong", a)
		}
	}
}

func (s *suite) vectors(t *testing.T) {
	for _, n := range []int{0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 255, 256, 257, 4203} {
		expect(t, "NewVector", s.NewVector(n), n, func(int) field.Elem { return field.Elem{} })
		a, x := s.values(n, s.draw)
		b, y := s.values(n, s.draw)
		got := s.draw()
		want := s.want(operations[0], got, s.dot(a, b))
		if x.AddDot(&got, y); got != want {
			t.Fatalf("AddDot of length %d = %v, want %v", n, got, want)
		}
		for _, op := range operations {
			c, z := s.values(n, s.draw)
			op.vector(z, z, y)
			expect(t, op.name+" into x", z, n, func(i int) field.Elem { return s.want(op, c[i], b[i]) })
			c, z = s.values(n, s.draw)
			op.vector(z, x, z)
			expect(t, op.name+" into y", z, n, func(i int) field.Elem { return s.want(op, a[i], c[i]) })
		}

		index, z := make([]int32, 2*n), s.NewVector(2*n)
		for i := range index {
			index[i] = s.rand.Int32N(int32(n))
		}
		z.Gather(x, index)
		expect(t, "Gather", z, 2*n, func(i int) field.Elem { return a[index[i]] })

		c, middle := s.draw(), x.Slice(n/3, n-n/3)
		middle.Scale(middle, c)
		expect(t, "Scale of a Slice", x, n, func(i int) field.Elem {
			if i < n/3 || i >= n-n/3 {
				return a[i]
			}
			return s.dot(a[i:i+1], []field.Elem{c})
		})
	}
}

func (s *suite) blocks(t *testing.T) {
	all := field.Modulus{2: 1}
	values := []field.Elem{{}, {1<<64 - 1, 1<<64 - 1}, field.Elem(field.P128()), {1<<64 - 160, 1<<64 - 1}}
	for range 20 {
		values = append(values, field.Elem{s.rand.Uint64(), s.rand.Uint64()})
	}
	blocks := make([][16]byte, len(values))
	for i, e := range values {
		blocks[i] = [16]byte(all.Append(nil, e))
	}
	v := s.NewVector(1 + len(blocks))
	v.SetBlocks(1, blocks)
	values = slices.Insert(values, 0, field.Elem{})
	expect(t, "SetBlocks", v, len(values), func(i int) field.Elem { return s.m.Reduce(values[i].Big()) })
}
