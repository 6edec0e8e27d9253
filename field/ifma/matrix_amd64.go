//go:build !purego

package ifma

import (
	"slices"
	"sync"
	"unsafe"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/mulx"
	"example.com/dcled/field/internal/p128"
)

const (
	lanes = 8

	// maxRun is the most pairs that mulPairs can add up without overflow. Such a
	// run, 128 KiB, stays in the L2 cache from one vector to the next.
	maxRun = 512

	// cacheSize is about what a last-level cache keeps. Prefetching speeds up a
	// larger matrix by a sixth, and slows a smaller one down by as much.
	cacheSize = 16 << 20
)

// A column is one entry from each of a tile's rows.
type column struct{ lo, hi [lanes]uint64 }

func (c *column) set(lane int, e p128.Element) { c.lo[lane], c.hi[lane] = e.Lo, e.Hi }

type pair [2]column

const pairSize = int(unsafe.Sizeof(pair{}))

// A tile is eight rows, padded with zeros to start and end on the same even columns.
type tile struct {
	start  int
	pairs  []pair
	rowFix column // minus the sum of a0 a1
}

type matrix struct {
	rows, columns int
	tiles         []tile
	distant       bool // larger than cacheSize
}

func newMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	m := &matrix{rows: len(shape.Starts), columns: shape.Columns}
	width := m.columns + m.columns%2
	total := 0
	for starts := range slices.Chunk(shape.Starts, lanes) {
		m.tiles = append(m.tiles, tile{start: starts[0] &^ 1})
		total += width/2 - starts[0]/2
	}
	memory := make([]pair, total) // in one piece, so that prefetching runs on into the next tile
	m.distant = total*pairSize > cacheSize

	padded := make([]p128.Element, width)
	i := 0
	for row := range shape.Rows(fill) {
		t, lane := &m.tiles[i/lanes], i%lanes
		if lane == 0 {
			count := (width - t.start) / 2
			t.pairs, memory = memory[:count], memory[count:]
		}
		clear(padded[t.start:shape.Starts[i]])
		for j, e := range row {
			padded[shape.Starts[i]+j] = p128.From(e)
		}
		for j, e := range padded[t.start:] {
			t.pairs[j/2][j%2].set(lane, e)
		}
		t.rowFix.set(lane, p128.Element{}.Sub(mulx.PairDot(padded[t.start:])))
		i++
	}
	return m
}

// An operand is the working memory for one vector of a product.
type operand struct {
	sum       [3][lanes]uint64 // zero between tiles
	planes    []uint64
	columnFix []p128.Element // for each tile, minus the sum of x0 x1
	y         []p128.Element
}

var operands = sync.Pool{New: func() any { return new([]*operand) }}

func (m *matrix) Mul(ys, xs []field.Vector) {
	pooled := operands.Get().(*[]*operand)
	for len(*pooled) < len(xs) {
		*pooled = append(*pooled, new(operand))
	}
	ops := (*pooled)[:len(xs)]
	plane := (m.columns + lanes - 1) &^ (lanes - 1)
	for k, op := range ops {
		op.load(m, p128.Elements(xs[k], m.columns), plane)
		op.y = p128.Elements(ys[k], m.rows)
	}

	// While the vectors take turns on one run, each fetches its share of the
	// next, so that memory is busy all the time.
	step := 0
	if m.distant && len(ops) > 0 {
		step = (pairSize/4 + len(ops) - 1) / len(ops)
	}
	for i := range m.tiles {
		t := &m.tiles[i]
		for at := 0; at < len(t.pairs); at += maxRun {
			count := min(maxRun, len(t.pairs)-at)
			a := &t.pairs[at][0].lo[0]
			ahead := uintptr(unsafe.Pointer(a)) + uintptr(count*pairSize)
			for _, op := range ops {
				mulPairs(&op.sum[0][0], a, &op.planes[t.start+2*at], 8*plane, count, ahead, step)
				ahead += uintptr(step * count)
			}
		}
		for _, op := range ops {
			finish(&op.y[i*lanes].Lo, m.rows-i*lanes, &op.sum[0][0], &t.rowFix.lo[0], &op.columnFix[i].Lo)
		}
	}
	for _, op := range ops {
		op.y = nil
	}
	operands.Put(pooled)
}

func (op *operand) load(m *matrix, x []p128.Element, plane int) {
	op.planes = slices.Grow(op.planes[:0], 3*plane)[:3*plane]
	split(&op.planes[0], 8*plane, &x[0].Lo, len(x))

	op.columnFix = slices.Grow(op.columnFix[:0], len(m.tiles))[:len(m.tiles)]
	var fix p128.Element
	for i := len(m.tiles) - 1; i >= 0; i-- {
		start := m.tiles[i].start
		fix = fix.Sub(mulx.PairDot(x[start:]))
		op.columnFix[i], x = fix, x[:start]
	}
}
