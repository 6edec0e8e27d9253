package gnark

import "example.com/dcled/field"

// A matrix has zeros in front of each row, up to a whole number of lanes, so that
// InnerProduct has no scalar tail. Only a row that would then be wider than the
// matrix is left as it is.
type matrix[V ~[]E, E upTo256Bits, PE element[E], PV slice[E, V]] struct {
	f    *backend[V, E, PE, PV]
	rows []V
}

func (f *backend[V, E, PE, PV]) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	width := func(entries int) int {
		if padded := (entries + f.lanes - 1) / f.lanes * f.lanes; padded <= shape.Columns {
			return padded
		}
		return entries
	}
	total := 0
	for _, start := range shape.Starts {
		total += width(shape.Columns - start)
	}
	m, free := &matrix[V, E, PE, PV]{f, make([]V, 0, len(shape.Starts))}, make(V, total)
	for row := range shape.Rows(fill) {
		n := width(len(row))
		for j, e := range row {
			f.set(&free[n-len(row)+j], e)
		}
		m.rows, free = append(m.rows, free[:n]), free[n:]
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
