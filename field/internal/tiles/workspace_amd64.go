//go:build !purego

package tiles

import (
	"sync"
	"unsafe"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/mulx"
	"example.com/dcled/field/internal/p128"
)

// A workspace is the memory of one call. Its sums are 0 between calls.
type workspace struct {
	operands []operand

	own    Sum // the sum of a0 a1
	fixes  [MaxLanes]p128.Element
	rowFix Column

	block []uint64
	rows  [MaxLanes]*byte
	edge  [MaxLanes][edgePairs * pairSize]byte

	// These hold the rows of a tile at another prime than the default; see [Kernel.source].
	entries []p128.Element
	widened [MaxLanes][]byte
}

// An operand is one vector of a product, with its result.
type operand struct {
	sum       *Sum
	planes    []uint64
	stride    int            // between planes, in bytes
	columnFix []p128.Element // for each tile, minus the sum of x0 x1
	y         []p128.Element
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// These stay zero. With them in place of a vector and its corrections, a kernel computes the sum
// of a0 a1.
var (
	noPlanes    [2 * maxRun]uint64
	noRowFix    Column
	noColumnFix p128.Element
)

// aligned returns n zeros that start on a cache line, so that no vector load spans two.
func aligned(n int) []uint64 {
	words := make([]uint64, n+7)
	return words[-uintptr(unsafe.Pointer(&words[0]))%64/8:][:n]
}

// release drops the references to the caller's vectors, and returns w to the pool.
func (w *workspace) release() {
	for i := range w.operands {
		w.operands[i].y = nil
	}
	workspaces.Put(w)
}

// load returns an operand for each vector.
func (w *workspace) load(k *Kernel, shape *field.Shape, tiles int, ys, xs []field.Vector) []operand {
	for len(w.operands) < len(xs) {
		w.operands = append(w.operands, operand{sum: (*Sum)(aligned(len(Sum{})))})
	}
	stride := (pairs(shape.Columns)*k.PlaneWords + 7) &^ 7
	for j := range xs {
		op, x := &w.operands[j], p128.Elements(xs[j], shape.Columns)
		op.y, op.stride = p128.Elements(ys[j], len(shape.Starts)), 8*stride
		if len(op.planes) < k.Planes*stride || len(op.columnFix) < tiles {
			op.planes, op.columnFix = aligned(max(k.Planes*stride, len(op.planes))), make([]p128.Element, max(tiles, len(op.columnFix)))
		}
		k.Split(&op.planes[0], op.stride, &x[0], len(x))

		var fix p128.Element
		for i := tiles - 1; i >= 0; i-- {
			start := shape.Starts[i*k.Lanes] &^ 1
			fix = k.Prime.Sub(fix, mulx.PairDot(k.Prime, x[start:]))
			op.columnFix[i], x = fix, x[:start]
		}
	}
	return w.operands[:len(xs)]
}

// finish stores the rows of a tile in the operand's result.
func (op *operand) finish(k *Kernel, tile int, rowFix *Column) {
	k.Finish(&op.y[tile*k.Lanes], len(op.y)-tile*k.Lanes, op.sum, rowFix, &op.columnFix[tile])
}

// fixRows sets rowFix to minus w.own, which it clears.
func (k *Kernel) fixRows(w *workspace, rowFix *Column) {
	k.Finish(&w.fixes[0], k.Lanes, &w.own, &noRowFix, &noColumnFix)
	for lane, own := range w.fixes[:k.Lanes] {
		fix := k.Prime.Sub(p128.Element{}, own)
		rowFix.Lo[lane], rowFix.Hi[lane] = fix.Lo, fix.Hi
	}
}
