package scalar

import "example.com/dcled/field"

type matrix[E any] struct {
	f    *backend[E]
	rows [][]E
}

func (f *backend[E]) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	m, entries := &matrix[E]{f, make([][]E, 0, len(shape.Starts))}, make([]E, 0, shape.Entries())
	for row := range shape.Rows(fill) {
		for _, e := range row {
			entries = append(entries, f.a.FromElem(e))
		}
		m.rows = append(m.rows, entries[len(entries)-len(row):])
	}
	return m
}

func (m *matrix[E]) Mul(ys, xs []field.Vector) {
	for i, row := range m.rows {
		for k := range xs {
			x := elements[E](xs[k])
			elements[E](ys[k])[i] = m.f.addDot(m.f.zero, row, x[len(x)-len(row):])
		}
	}
}
