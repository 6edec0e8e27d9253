package fieldtest

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/dcled/field"
)

func (s *suite) matrices() {
	for _, n := range slices.DeleteFunc(s.lengths(), func(n int) bool { return n == 0 || n > 65 }) {
		s.nextForm()
		triangle := make([]int, n)
		for i := range triangle {
			triangle[i] = i
		}
		uneven := make([]int, 1+s.rand.IntN(30))
		for i := range uneven {
			uneven[i] = s.rand.IntN(n)
		}
		slices.Sort(uneven)
		s.product(field.Shape{Columns: n, Starts: triangle}, 1+n%5, s.draw, s.draw)
		s.product(field.Shape{Columns: n, Starts: uneven}, n%18, s.draw, s.draw)
	}
	s.product(field.Shape{Columns: 3}, 1, s.draw, s.draw)
	if s.brief {
		return
	}
	for _, n := range []int{1023, 1024, 1025, 1026, 2049} {
		s.product(field.Shape{Columns: n, Starts: []int{0, 0, 1, 2, 3, 5, 8, 13, 21, n - 1}}, 2, s.draw, s.draw)
	}
	// With one entry in a row, or two, edge values come out as products and sums too.
	for _, s.form = range s.forms {
		for columns := 1; columns <= 2; columns++ {
			s.product(field.Shape{Columns: columns, Starts: make([]int, 100)}, 17, s.draw, s.draw)
		}
	}
	s.product(field.Shape{Columns: 1000, Starts: make([]int, 201)}, 1, s.edge, s.draw) // enough for Parallel to split
}

// product multiplies a matrix by some vectors, which are slices of longer ones.
func (s *suite) product(shape field.Shape, count int, entry, operand func() field.Elem) {
	var wholes, xs []tracked
	for range count {
		offset := guard + s.offsets()[0]
		whole := s.track(drawMany(offset+shape.Columns+guard, operand))
		wholes, xs = append(wholes, whole), append(xs, whole.part(offset, shape.Columns))
	}
	s.multiply(shape, entry, xs)
	for _, whole := range wholes {
		whole.expect("an operand of Matrix.Mul")
	}
}

// multiply makes a matrix in each of the three ways, and multiplies it by the vectors.
func (s *suite) multiply(shape field.Shape, entry func() field.Elem, xs []tracked) {
	m, rows := s.newMatrix(shape, entry)
	encoded := s.encode(rows)
	decoded, err := field.DecodeMatrix(s.Field, shape, encoded)
	if err != nil {
		failf("DecodeMatrix: %v", err)
	}
	s.newMatrix(field.Shape{Columns: 2, Starts: []int{0, 1}}, s.draw) // which must not reuse their memory

	products := make([][]field.Elem, len(xs))
	for k, x := range xs {
		for i, row := range rows {
			products[k] = append(products[k], s.dot(row, x.want[shape.Starts[i]:]))
		}
	}
	mulEncoded := func(ys, xs []field.Vector) {
		if err := field.MulEncoded(s.Field, shape, encoded, ys, xs); err != nil {
			failf("MulEncoded: %v", err)
		}
	}
	s.expectProducts("Matrix.Mul", m.Mul, xs, products)
	s.expectProducts("Matrix.Mul after DecodeMatrix", decoded.Mul, xs, products)
	s.expectProducts("MulEncoded", mulEncoded, xs, products)
	s.expectProducts("a second Matrix.Mul", m.Mul, xs, products)
	if !slices.EqualFunc(encoded, s.encode(rows), bytes.Equal) {
		failf("DecodeMatrix or MulEncoded changed the encoded rows")
	}
}

func (s *suite) newMatrix(shape field.Shape, entry func() field.Elem) (m field.Matrix, rows [][]field.Elem) {
	starts := slices.Clone(shape.Starts)
	m = s.NewMatrix(shape, func(row int, dst []field.Elem) {
		if row != len(rows) || row >= len(starts) || len(dst) != shape.Columns-starts[row] {
			failf("fill called for row %d with %d entries, after %d rows", row, len(dst), len(rows))
		}
		rows = append(rows, drawMany(len(dst), entry))
		copy(dst, rows[row])
	})
	if len(rows) != len(starts) || !slices.Equal(shape.Starts, starts) {
		failf("NewMatrix changed its shape, or called fill for %d of %d rows", len(rows), len(starts))
	}
	return m, rows
}

// expectProducts has the results stored over other values, in one long vector with guards between them.
func (s *suite) expectProducts(name string, multiply func(ys, xs []field.Vector), xs []tracked, products [][]field.Elem) {
	length := guard + s.offsets()[0]
	var starts []int
	for _, product := range products {
		starts = append(starts, length)
		length += len(product) + guard
	}
	whole := s.track(drawMany(length, s.edge))
	var results, operands []field.Vector
	for k, product := range products {
		y := whole.part(starts[k], len(product))
		copy(y.want, product)
		results, operands = append(results, y.Vector), append(operands, xs[k].Vector)
	}
	multiply(results, operands)
	whole.expect(fmt.Sprintf("%s on %d vectors, in the results and between them", name, len(xs)))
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
func (s *suite) encodings() {
	size := s.m.Size()
	if field.Elem(s.m).Big().BitLen() > 8*size {
		return // every encoding is in range
	}
	n := s.effort(41, 139) // odd, and in full more than two blocks of the vector kernels
	shape := field.Shape{Columns: n, Starts: []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 40}}
	var rows [][]field.Elem
	for _, start := range shape.Starts {
		rows = append(rows, slices.Repeat([]field.Elem{s.m.Reduce(big.NewInt(-1))}, n-start))
	}
	encoded := s.encode(rows)
	for _, bad := range [][]byte{s.m.Big().FillBytes(make([]byte, size)), bytes.Repeat([]byte{0xff}, size)} {
		for turn := range n {
			i := turn % len(rows)
			j := turn % len(rows[i])
			copy(encoded[i][j*size:], bad)
			_, err := field.DecodeMatrix(s.Field, shape, encoded)
			if !errors.Is(err, field.ErrEntry) {
				failf("DecodeMatrix with %x as entry %d of row %d: got error %v, want field.ErrEntry", bad, j, i, err)
			}
			ys, xs := []field.Vector{s.NewVector(len(rows))}, []field.Vector{s.NewVector(n)}
			count := turn % 2 // with no vectors, it must still check the entries
			err = field.MulEncoded(s.Field, shape, encoded, ys[:count], xs[:count])
			if !errors.Is(err, field.ErrEntry) {
				failf("MulEncoded with %x as entry %d of row %d: got error %v, want field.ErrEntry", bad, j, i, err)
			}
			copy(encoded[i][j*size:], s.m.Append(nil, rows[i][j]))
		}
	}
	s.product(shape, 1, s.draw, s.draw) // an error must not affect later products
}
