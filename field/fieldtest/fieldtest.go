// Package fieldtest is the conformance suite of [field.Field]. It compares a back
// end with math/big on seeded inputs that lean towards the edges, at lengths
// around every block boundary, and on rows long enough to overflow a lazy
// accumulator. A back end's test is one line:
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

// Run tests f.
func Run(t *testing.T, f field.Field) {
	t.Helper()
	s := newSuite(f)
	t.Run("scalars", s.scalars)
	t.Run("vectors", s.vectors)
	t.Run("blocks", s.blocks)
	t.Run("matrices", s.matrices)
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
	for _, bit := range []uint{32, 43, 52, 63, 64, 86, 104, 127, 128, 192} { // where limbs end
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
	for _, n := range []int{0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 255, 256, 257} {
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

func (s *suite) matrices(t *testing.T) {
	for _, n := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 16, 17, 23, 24, 25, 31, 32, 33, 47, 48, 49, 64, 65} {
		triangle, uneven := make([]int, n), make([]int, 1+s.rand.IntN(30))
		for i := range triangle {
			triangle[i] = i
		}
		for i := range uneven {
			uneven[i] = s.rand.IntN(n)
		}
		slices.Sort(uneven)
		s.product(t, field.Shape{Columns: n, Starts: triangle}, 1+n%5, s.draw, s.draw)
		s.product(t, field.Shape{Columns: n, Starts: uneven}, 1+n%17, s.draw, s.draw)
	}
	for _, n := range []int{1023, 1024, 1025, 1026, 2049} {
		s.product(t, field.Shape{Columns: n, Starts: []int{0, 0, 1, 2, 3, 5, 8, 13, 21, n - 1}}, 2, s.draw, s.draw)
	}
	// With one entry a row, edge values come out as results too.
	for _, x := range s.edges {
		s.product(t, field.Shape{Columns: 1, Starts: make([]int, 100)}, 1, s.draw, func() field.Elem { return x })
	}
	s.product(t, field.Shape{Columns: 1000, Starts: make([]int, 201)}, 1, s.draw, s.draw) // enough for Parallel to split
}

func (s *suite) product(t *testing.T, shape field.Shape, vectors int, entry, operand func() field.Elem) {
	t.Helper()
	var rows [][]field.Elem
	m := s.NewMatrix(shape, func(row int, dst []field.Elem) {
		if row != len(rows) || len(dst) != shape.Columns-shape.Starts[row] {
			t.Fatalf("fill called for row %d with %d entries, after %d rows", row, len(dst), len(rows))
		}
		for j := range dst {
			dst[j] = entry()
		}
		rows = append(rows, slices.Clone(dst))
	})
	values, xs, ys := make([][]field.Elem, vectors), make([]field.Vector, vectors), make([]field.Vector, vectors)
	const guard = 8 // elements after each result that must stay as they are
	before, whole := s.values(vectors*(len(rows)+guard), s.draw)
	for k := range xs {
		values[k], xs[k] = s.values(shape.Columns, operand)
		at := k * (len(rows) + guard)
		ys[k] = whole.Slice(at, at+len(rows))
		for i, row := range rows {
			before[at+i] = s.dot(row, values[k][shape.Starts[i]:])
		}
	}
	m.Mul(ys, xs)
	expect(t, "Matrix.Mul", whole, len(before), func(i int) field.Elem { return before[i] })
}

func (s *suite) overflow(t *testing.T) {
	largest := s.m.Reduce(big.NewInt(-1))
	constant := func() field.Elem { return largest }
	const n = field.MaxColumns
	x, y := s.NewVector(n), s.NewVector(1)
	for i := range n {
		x.Set(i, largest)
	}
	want := s.m.Reduce(big.NewInt(n)) // (-1)(-1), n times
	var got field.Elem
	if x.AddDot(&got, x); got != want {
		t.Errorf("AddDot of %d times p-1 = %v, want %v", n, got, want)
	}
	s.NewMatrix(field.Shape{Columns: n, Starts: []int{0}}, func(_ int, dst []field.Elem) {
		for j := range dst {
			dst[j] = largest
		}
	}).Mul([]field.Vector{y}, []field.Vector{x})
	expect(t, "the widest row of p-1", y, 1, func(int) field.Elem { return want })

	// p-1 has the largest words, but other values have larger halves of products.
	long := field.Shape{Columns: 9001, Starts: []int{0, 0, 1}}
	s.product(t, long, 2, constant, constant)
	for range 12 {
		a, b := s.draw(), s.draw()
		s.product(t, long, 1, func() field.Elem { return a }, func() field.Elem { return b })
	}
}
