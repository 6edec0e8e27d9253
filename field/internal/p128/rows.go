package p128

import "example.com/dcled/field"

// A PairedDot returns the sum of (a[2i] + x[2i+1]) (a[2i+1] + x[2i]), for slices
// of one even length.
type PairedDot func(a, x []Element) Element

// ByRows returns matrices that multiply row by row, with Winograd's
// pairing to halve the number of products:
//
//	a0 x0 + a1 x1 = (a0 + x1)(a1 + x0) - a0 a1 - x0 x1
//
// The sum of a0 a1 depends only on the matrix and is computed when that is laid out; the sum of
// x0 x1 is shared by all rows. Pairs are counted from the last column, so a row of odd length
// starts with an unpaired entry.
func (m *Prime) ByRows(plain func(x, y []Element) Element, dot PairedDot) Flat {
	return Flat{m, plain, func(shape field.Shape, rest []Element) field.Matrix {
		out := &matrix{prime: m, columns: shape.Columns, plain: plain, dot: dot}
		zeros := make([]Element, shape.Columns)
		for _, start := range shape.Starts {
			entries := rest[:shape.Columns-start]
			pairs := entries[len(entries)%2:]
			out.rows = append(out.rows, row{entries, dot(pairs, zeros[:len(pairs)])})
			rest = rest[len(entries):]
		}
		return out
	}}
}

type matrix struct {
	prime   *Prime
	rows    []row
	columns int
	plain   func(x, y []Element) Element
	dot     PairedDot
}

type row struct {
	entries []Element
	own     Element // the sum of a0 a1
}

// minPaired is the width from which pairing saves more than its corrections cost.
const minPaired = 48

func (m *matrix) Mul(ys, xs []field.Vector) {
	if m.columns < minPaired {
		for k := range xs {
			y, x := Elements(ys[k], len(m.rows)), Elements(xs[k], m.columns)
			for i, r := range m.rows {
				y[i] = m.plain(r.entries, x[len(x)-len(r.entries):])
			}
		}
		return
	}
	for k := range xs {
		m.start(Elements(ys[k], len(m.rows)), Elements(xs[k], m.columns))
	}
	c := m.prime.C
	// A row is still in the cache when the next vector needs it.
	for i, r := range m.rows {
		pairs := r.entries[len(r.entries)%2:]
		for k := range xs {
			y, x := Elements(ys[k], len(m.rows)), Elements(xs[k], m.columns)
			y[i] = difference(c, m.dot(pairs, x[len(x)-len(pairs):]), y[i])
		}
	}
}

// start sets y to what must be subtracted from the paired products: both corrections, less the product of
// any unpaired entry. A subtraction is inlined, and an addition is not.
func (m *matrix) start(y, x []Element) {
	p := m.prime
	var fix Element // minus the sum of x0 x1 from column done on
	done := len(x)
	for i := len(m.rows) - 1; i >= 0; i-- {
		r := &m.rows[i]
		first := len(x) - len(r.entries)
		for ; done-2 >= first; done -= 2 {
			fix = difference(p.C, fix, p.Mul(x[done-2], x[done-1]))
		}
		if y[i] = difference(p.C, r.own, fix); done > first {
			y[i] = difference(p.C, y[i], p.Mul(r.entries[0], x[first]))
		}
	}
}
