package p128

import "example.com/dcled/field"

// Flatten returns a matrix's entries, row after row.
func Flatten(shape field.Shape, fill func(int, []field.Elem)) []Element {
	entries := make([]Element, 0, shape.Entries())
	for row := range shape.Rows(fill) {
		for _, e := range row {
			entries = append(entries, From(e))
		}
	}
	return entries
}

// ByRows returns a matrix constructor that multiplies with one dot product for
// each row and vector. A row is still in the cache when the next vector needs it.
func ByRows(dot func(x, y []Element) Element) func(field.Shape, func(int, []field.Elem)) field.Matrix {
	return func(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
		return &rows{shape, Flatten(shape, fill), dot}
	}
}

type rows struct {
	field.Shape
	entries []Element
	dot     func(x, y []Element) Element
}

func (m *rows) Mul(ys, xs []field.Vector) {
	rest := m.entries
	for i, start := range m.Starts {
		row := rest[:m.Columns-start]
		rest = rest[len(row):]
		for k, x := range xs {
			Elements(ys[k], len(m.Starts))[i] = m.dot(row, Elements(x, m.Columns)[start:])
		}
	}
}
