//go:build !purego

package u64

import (
	"sync"
	"unsafe"

	"golang.org/x/sys/cpu"

	"example.com/dcled/field"
)

const lanes = 8 // the rows of a tile

// A factor is an element of a vector, cut into the parts that a kernel multiplies by. It is cut once for all rows.
type factor [4]uint64

// A kernel multiplies tiles with one set of vector instructions.
type kernel struct {
	cut     func(m *prime, dst []factor, x []uint64)
	mulTile func(m *prime, y []uint64, tile [][lanes]uint64, x []factor)
}

func fastestMatrix() newMatrix {
	switch {
	case cpu.X86.HasAVX512IFMA:
		return ifma.newTiles
	case cpu.X86.HasAVX2:
		return avx2.newTiles
	}
	return newRows
}

// tiles is a matrix in tiles of eight rows. A tile is its last columns, and is padded with zeros
// so that it starts and ends at an even column.
type tiles struct {
	prime         *prime
	kernel        kernel
	rows, columns int
	tiles         [][][lanes]uint64
}

func roundUpToEven(n int) int { return (n + 1) &^ 1 }

func (k kernel) newTiles(p *prime, shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	m := &tiles{prime: p, kernel: k, rows: len(shape.Starts), columns: shape.Columns}
	end := roundUpToEven(shape.Columns)
	total := 0
	for i := 0; i < m.rows; i += lanes {
		total += end - shape.Starts[i]&^1
	}
	memory := alignedColumns(total)
	for i := 0; i < m.rows; i += lanes {
		width := end - shape.Starts[i]&^1
		m.tiles = append(m.tiles, memory[:width])
		memory = memory[width:]
	}
	i := 0
	for row := range shape.Rows(fill) {
		tile := m.tiles[i/lanes]
		own := tile[len(tile)-(end-shape.Starts[i]):]
		for j := range row {
			own[j][i%lanes] = row[j][0]
		}
		i++
	}
	return m
}

// alignedColumns returns n columns of zeros, each in one cache line.
func alignedColumns(n int) [][lanes]uint64 {
	words := make([]uint64, (n+1)*lanes)
	skip := -uintptr(unsafe.Pointer(&words[0])) % 64 / 8
	return unsafe.Slice((*[lanes]uint64)(words[skip:]), n)
}

var factors = sync.Pool{New: func() any { return new([]factor) }}

func (m *tiles) Mul(ys, xs []field.Vector) {
	end := roundUpToEven(m.columns)
	memory := factors.Get().(*[]factor)
	defer factors.Put(memory)
	if len(*memory) < len(xs)*end {
		*memory = make([]factor, len(xs)*end)
	}
	for k, x := range xs {
		m.kernel.cut(m.prime, (*memory)[k*end:], wordsOf(x, m.columns)) // a padding column is zero, so its factor does not matter
	}
	for i, tile := range m.tiles {
		for k := range xs {
			y := wordsOf(ys[k], m.rows)[i*lanes:]
			m.kernel.mulTile(m.prime, y[:min(lanes, len(y))], tile, (*memory)[(k+1)*end-len(tile):])
		}
	}
}
