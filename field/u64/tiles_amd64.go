//go:build !purego

package u64

import (
	"math/bits"
	"sync"
	"unsafe"

	"golang.org/x/sys/cpu"

	"example.com/dcled/field"
)

// IFMA multiplies 52 bits by 52. An entry is a0 + 2^52 a1, so its product with x is a0 x + a1 x', where
// x' = 2^52 x mod p is worked out once for all rows. That takes six instructions for eight rows.

const (
	lanes = 8 // the rows of a tile

	// maxRun is the most columns that mulColumns can add up without overflow.
	maxRun = 2048
)

// A factor is an element of a vector: the low 52 bits of x and the rest, then the low 40 bits of x' and the rest.
type factor [4]uint64

// sums holds, for each row of a tile, the digits of its sum that weigh 1, 2^40, 2^52 and 2^104.
type sums [4][lanes]uint64

// mulColumns sets sum to the product of an even number of columns, from 2 to maxRun, with x.
//
//go:noescape
func mulColumns(sum *sums, a *[lanes]uint64, x *factor, columns int)

func fastestMatrix() newMatrix {
	if cpu.X86.HasAVX512IFMA {
		return newTiles
	}
	return newRows
}

// tiles is a matrix in tiles of eight rows. A tile is its last columns, and is padded with zeros
// so that it starts and ends at an even column.
type tiles struct {
	rows, columns int
	tiles         [][][lanes]uint64
}

func roundUpToEven(n int) int { return (n + 1) &^ 1 }

func newTiles(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	m := &tiles{rows: len(shape.Starts), columns: shape.Columns}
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
		own := (*memory)[k*end:] // a padding column is zero, so its factor does not matter
		for j, word := range wordsOf(x, m.columns) {
			shifted := reduce(word>>12, word<<52)
			f := &own[j]
			f[0] = word // IFMA ignores the bits above 52
			f[1] = word >> 52
			f[2] = shifted & (1<<40 - 1)
			f[3] = shifted >> 40
		}
	}
	for i, tile := range m.tiles {
		for k := range xs {
			y := wordsOf(ys[k], m.rows)[i*lanes:]
			mulTile(y[:min(lanes, len(y))], tile, (*memory)[(k+1)*end-len(tile):])
		}
	}
}

func mulTile(y []uint64, tile [][lanes]uint64, x []factor) {
	clear(y)
	var sum sums
	for at := 0; at < len(tile); at += maxRun {
		mulColumns(&sum, &tile[at], &x[at], min(maxRun, len(tile)-at))
		for lane := range y {
			y[lane] = add(y[lane], sum.value(lane))
		}
	}
}

// value joins the digits of one row. The last is below 2^23, so the sum fits two words.
func (s *sums) value(lane int) uint64 {
	lo, carry := bits.Add64(s[0][lane], s[1][lane]<<40, 0)
	hi := s[1][lane]>>24 + carry
	lo, carry = bits.Add64(lo, s[2][lane]<<52, 0)
	hi += s[2][lane]>>12 + s[3][lane]<<40 + carry
	return reduce(hi, lo)
}
