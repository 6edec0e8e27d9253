package fieldtest

import (
	"bytes"
	"errors"
	"math/big"
	"slices"
	"testing"

	"example.com/dcled/field"
)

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
	// With one entry per row, edge values come out as results too.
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
	encoded := s.encode(rows)
	decoded, err := field.DecodeMatrix(s.Field, shape, encoded)
	if err != nil {
		t.Fatalf("DecodeMatrix: %v", err)
	}
	for _, way := range []struct {
		name string
		mul  func(ys, xs []field.Vector)
	}{
		{"Matrix.Mul", m.Mul},
		{"Matrix.Mul after DecodeMatrix", decoded.Mul},
		{"MulEncoded", func(ys, xs []field.Vector) { err = field.MulEncoded(s.Field, shape, encoded, ys, xs) }},
	} {
		if way.mul(ys, xs); err != nil {
			t.Fatalf("%s: %v", way.name, err)
		}
		expect(t, way.name, whole, len(before), func(i int) field.Elem { return before[i] })
		for _, y := range ys {
			y.Scale(y, field.Elem{})
		}
	}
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
	widest := field.Shape{Columns: n, Starts: []int{0}}
	s.NewMatrix(widest, func(_ int, dst []field.Elem) {
		for j := range dst {
			dst[j] = largest
		}
	}).Mul([]field.Vector{y}, []field.Vector{x})
	expect(t, "the widest row of p-1", y, 1, func(int) field.Elem { return want })

	y.Set(0, field.Elem{})
	if err := field.MulEncoded(s.Field, widest, [][]byte{bytes.Repeat(s.m.Append(nil, largest), n)}, []field.Vector{y}, []field.Vector{x}); err != nil {
		t.Fatal(err)
	}
	expect(t, "the widest encoded row of p-1", y, 1, func(int) field.Elem { return want })

	// p-1 has the largest words, but other values have larger halves of products.
	long := field.Shape{Columns: 9001, Starts: []int{0, 0, 1}}
	s.product(t, long, 2, constant, constant)
	for range 12 {
		a, b := s.draw(), s.draw()
		s.product(t, long, 1, func() field.Elem { return a }, func() field.Elem { return b })
	}
}

func (s *suite) encode(rows [][]field.Elem) [][]byte {
	encoded := make([][]byte, len(rows))
	for i, row := range rows {
		for _, e := range row {
			encoded[i] = s.m.Append(encoded[i], e)
		}
	}
	return encoded
}

// encodings puts a value that is out of range into each row and each column in turn.
func (s *suite) encodings(t *testing.T) {
	size := s.m.Size()
	if field.Elem(s.m).Big().BitLen() > 8*size {
		return // every encoding is in range
	}
	const n = 139 // odd, and more than two blocks of the vector kernels
	shape, rows := field.Shape{Columns: n, Starts: []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 40}}, [][]field.Elem{}
	for _, start := range shape.Starts {
		rows = append(rows, slices.Repeat([]field.Elem{s.m.Reduce(big.NewInt(-1))}, n-start))
	}
	encoded := s.encode(rows)
	bad := [][]byte{s.m.Big().FillBytes(make([]byte, size)), bytes.Repeat([]byte{0xff}, size)}
	for turn := range 2 * n {
		i := turn % len(rows)
		j := turn % len(rows[i])
		copy(encoded[i][j*size:], bad[turn/n])
		if _, err := field.DecodeMatrix(s.Field, shape, encoded); !errors.Is(err, field.ErrEntry) {
			t.Fatalf("DecodeMatrix with %x as entry %d of row %d: got error %v, want field.ErrEntry", bad[turn/n], j, i, err)
		}
		ys, xs := []field.Vector{s.NewVector(len(rows))}, []field.Vector{s.NewVector(n)}
		if err := field.MulEncoded(s.Field, shape, encoded, ys[:turn%2], xs[:turn%2]); !errors.Is(err, field.ErrEntry) {
			t.Fatalf("MulEncoded with %x as entry %d of row %d: got error %v, want field.ErrEntry", bad[turn/n], j, i, err)
		}
		copy(encoded[i][j*size:], s.m.Append(nil, rows[i][j]))
	}
	s.product(t, shape, 1, s.draw, s.draw) // an error must not affect later products
}
