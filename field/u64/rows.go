package u64

import (
	"slices"

	"example.com/dcled/field"
)

// rows is the portable matrix: its rows one after another.
type rows struct {
	prime *prime
	shape field.Shape
	words []uint64
}

func newRows(p *prime, shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	shape.Starts = slices.Clone(shape.Starts)
	m := &rows{p, shape, make([]uint64, 0, shape.Entries())}
	for row := range shape.Rows(fill) {
		for i := range row {
			m.words = append(m.words, row[i][0])
		}
	}
	return m
}

func (m *rows) Mul(ys, xs []field.Vector) {
	rest := m.words
	for i, start := range m.shape.Starts {
		row := rest[:m.shape.Columns-start]
		rest = rest[len(row):]
		m.prime.mulRow(ys, xs, m.shape, i, row)
	}
}

// mulRow sets entry i of each product.
func (m *prime) mulRow(ys, xs []field.Vector, shape field.Shape, i int, row []uint64) {
	for k, x := range xs {
		wordsOf(ys[k], len(shape.Starts))[i] = m.dot(row, wordsOf(x, shape.Columns)[shape.Starts[i]:])
	}
}
