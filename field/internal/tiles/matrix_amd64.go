//go:build !purego

package tiles

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/p128"
)

// cacheSize is about what a last-level cache keeps. Prefetching speeds up a larger
// matrix by a sixth, and slows a smaller one down by as much.
const cacheSize = 16 << 20

// A tile is padded with zeros, so that its rows start and end on the same pairs.
type tile struct {
	first  int // the number of its first pair
	words  []uint64
	rowFix Column // minus the sum of a0 a1
}

type matrix struct {
	*Kernel
	shape    field.Shape
	tiles    []tile
	memory   []uint64 // of all tiles
	prefetch bool     // whether the matrix is larger than cacheSize
}

// NewMatrix encodes the rows of one tile at a time, so that all matrices are laid
// out by the same vector code.
func (k *Kernel) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	m, w := k.newMatrix(shape), workspaces.Get().(*workspace)
	rows, i := make([][]byte, 0, k.Lanes), 0
	buffer := make([]byte, 0, min(k.Lanes, len(shape.Starts))*shape.Columns*p128.Size)
	for row := range shape.Rows(fill) {
		start := len(buffer)
		buffer = buffer[:start+len(row)*p128.Size]
		encode(buffer[start:], row)
		rows, i = append(rows, buffer[start:]), i+1
		if len(rows) == k.Lanes || i == len(shape.Starts) {
			if !m.layOut(w, (i-1)/k.Lanes, source{shape.Columns, shape.Starts[i-len(rows) : i], rows}) {
				panic("field: an entry is not less than the modulus")
			}
			rows, buffer = rows[:0], buffer[:0]
		}
	}
	w.release()
	return m.offer()
}

func encode(dst []byte, row []field.Elem) {
	for j := range row {
		entry := (*[p128.Size]byte)(dst[j*p128.Size:])
		binary.BigEndian.PutUint64(entry[:8], row[j][1])
		binary.BigEndian.PutUint64(entry[8:], row[j][0])
	}
}

// DecodeMatrix implements [field.Decoder].
func (k *Kernel) DecodeMatrix(shape field.Shape, rows [][]byte) (field.Matrix, error) {
	m, w := k.newMatrix(shape), workspaces.Get().(*workspace)
	for i := range m.tiles {
		if src, ok := k.source(w, shape, rows, i); !ok || !m.layOut(w, i, src) {
			return nil, field.ErrEntry // w is dropped, since its sums are not 0
		}
	}
	w.release()
	return m.offer(), nil
}

func (k *Kernel) newMatrix(shape field.Shape) *matrix {
	m := &matrix{Kernel: k, shape: field.Shape{Columns: shape.Columns, Starts: slices.Clone(shape.Starts)}, tiles: make([]tile, k.tiles(shape))}
	total := 0
	for i := range m.tiles {
		m.tiles[i].first = shape.Starts[i*k.Lanes] / 2
		total += pairs(shape.Columns) - m.tiles[i].first
	}
	memory := aligned(total * k.PairWords) // in one piece, so that prefetching runs on into the next tile
	m.memory = memory
	m.prefetch = 8*len(memory) > cacheSize
	for i := range m.tiles {
		size := (pairs(shape.Columns) - m.tiles[i].first) * k.PairWords
		m.tiles[i].words, memory = memory[:size], memory[size:]
	}
	return m
}

func (k *Kernel) tiles(shape field.Shape) int { return (len(shape.Starts) + k.Lanes - 1) / k.Lanes }

// layOut fills tile i, and reports whether its entries were in range.
func (m *matrix) layOut(w *workspace, i int, src source) bool {
	t, size := &m.tiles[i], m.block(src.columns)
	for at, end := t.first, pairs(src.columns); at < end; at += size {
		block, count := t.words[(at-t.first)*m.PairWords:], min(size, end-at)
		if !m.read(w, block, src, at, count) {
			return false
		}
		m.MulPairs(&w.own, &block[0], &noPlanes[0], 0, count, 0, 0)
	}
	m.fixRows(w, &t.rowFix)
	return true
}

func (m *matrix) Mul(ys, xs []field.Vector) {
	w := workspaces.Get().(*workspace)
	ops := w.load(m.Kernel, &m.shape, len(m.tiles), ys, xs)
	step := 0
	if m.prefetch && len(ops) > 0 {
		step = m.prefetchStep(len(ops))
	}
	run := m.Run
	distance := 0
	if m.prefetch && len(ops) > 1 && m.Distance > 0 {
		run = m.block(m.shape.Columns)
		distance = m.Distance
	}
	for i := range m.tiles {
		t := &m.tiles[i]
		// A run stays in the cache from one vector to the next.
		for at, end := t.first, pairs(m.shape.Columns); at < end; at += run {
			a, count := &t.words[(at-t.first)*m.PairWords], min(run, end-at)
			ahead := uintptr(unsafe.Pointer(a)) + uintptr(8*max(count, distance)*m.PairWords)
			for j := range ops {
				op := &ops[j]
				m.MulPairs(op.sum, a, &op.planes[at*m.PlaneWords], op.stride, count, ahead+uintptr(j*step*count), step)
			}
		}
		for j := range ops {
			ops[j].finish(m.Kernel, i, &t.rowFix)
		}
	}
	w.release()
}
