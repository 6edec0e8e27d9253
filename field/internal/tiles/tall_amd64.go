//go:build !purego

package tiles

import (
	"example.com/dcled/field"
	"example.com/dcled/field/internal/p128"
)

// minTallTiles is the height from which reading a matrix by columns beats keeping its transpose too.
// Each column ends with a sum across lanes, which only a long one repays. By then two
// copies of a triangle also crowd each other out of a shared cache.
const minTallTiles = 96

// A tall matrix also multiplies by its transpose, from the same memory.
type tall struct {
	*matrix
	offsets []int // where in memory each tile would have its column 0, in words
}

// offer returns m, as a [tall] matrix if that is worth while.
func (m *matrix) offer() field.Matrix {
	if m.MulColumn == nil || len(m.tiles) < minTallTiles {
		return m
	}
	t := &tall{m, make([]int, len(m.tiles))}
	start := 0
	for i, tile := range m.tiles {
		t.offsets[i] = start - tile.first*m.PairWords
		start += len(tile.words)
	}
	return t
}

// MulTransposed sets y to the transpose of the matrix times x.
func (t *tall) MulTransposed(y, x field.Vector) {
	w := workspaces.Get().(*workspace)
	stride := len(t.tiles) * t.Lanes
	if len(w.block) < t.Planes*stride {
		w.block = aligned(t.Planes * stride)
	}
	rows := len(t.shape.Starts)
	t.Split(&w.block[0], 8*stride, &p128.Elements(x, rows)[0], rows)

	sums := p128.Elements(y, t.shape.Columns)
	height := 0 // the number of tiles that store the column
	for column := range sums {
		for height < len(t.tiles) && t.tiles[height].first <= column/2 {
			height++
		}
		for at := 0; at < height; at += t.Run {
			t.MulColumn(&w.own, &t.memory[0], column, &t.offsets[at], &w.block[at*t.Lanes], 8*stride, min(t.Run, height-at))
		}
		t.Finish(&w.fixes[0], t.Lanes, &w.own, &noRowFix, &noColumnFix)
		var sum p128.Element
		for _, lane := range w.fixes[:t.Lanes] {
			sum = t.Prime.Add(sum, lane)
		}
		sums[column] = sum
	}
	w.release()
}
