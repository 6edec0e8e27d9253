package kernel

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/steps"
)

type matrix[E any] struct {
	dot  func(x, y []E) E
	rows [][]E
}

func (f *backend[E]) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	m := &matrix[E]{f.kernel.Dot, make([][]E, 0, len(shape.Starts))}
	entries := make([]E, 0, shape.Entries())
	for row := range shape.Rows(fill) {
		for _, e := range row {
			entries = append(entries, f.kernel.FromElem(e))
		}
		m.rows = append(m.rows, entries[len(entries)-len(row):])
	}
	return m
}

func (m *matrix[E]) Mul(ys, xs []field.Vector) {
	steps.Begin()
	for i, row := range m.rows {
		for k := range xs {
			x := xs[k].(*vector[E]).e
			elements[E](ys[k], len(m.rows))[i] = m.dot(row, x[len(x)-len(row):])
		}
		steps.Done(len(xs) * len(row))
	}
}
