//go:build !purego

package avx2

import (
	"fmt"
	"unsafe"

	"golang.org/x/sys/cpu"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/mulx"
	"example.com/dcled/field/internal/p128"
	"example.com/dcled/field/internal/tiles"
)

const (
	lanes = 4
	limbs = 5
	radix = 26
	mask  = 1<<radix - 1
)

func newBackend(m *p128.Prime) (field.Field, error) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasBMI2 {
		return nil, fmt.Errorf("%w: this processor lacks AVX2 or BMI2", field.ErrUnavailable)
	}
	k := mulx.Kernel(m)
	if !mulx.Supported() { // Haswell has no ADX
		portable := m.Portable()
		k.Mul, k.Scale = portable.Mul, portable.Scale
	}
	k.Matrices = byWidth{k.Matrices, &tiles.Kernel{
		Prime: m, Lanes: lanes, PairWords: limbs * lanes, Run: 128, Planes: limbs, PlaneWords: 1,
		Split: split, LayOut: layOut, MulPairs: mulPairs, Finish: reducer{m}.finish,
	}}
	return p128.New("avx2", k), nil
}

// minColumns is the smallest width at which the vector kernel beats the scalar one. Its products
// are faster, but its reduction of each row is slower.
const minColumns = 32

// byWidth leaves narrow matrices to the scalar kernel.
type byWidth struct{ narrow, wide p128.Matrices }

func (b byWidth) pick(shape field.Shape) p128.Matrices {
	if shape.Columns < minColumns {
		return b.narrow
	}
	return b.wide
}

func (b byWidth) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	return b.pick(shape).NewMatrix(shape, fill)
}

func (b byWidth) DecodeMatrix(shape field.Shape, rows [][]byte) (field.Matrix, error) {
	return b.pick(shape).DecodeMatrix(shape, rows)
}

func (b byWidth) MulEncoded(shape field.Shape, rows [][]byte, ys, xs []field.Vector) error {
	return b.pick(shape).MulEncoded(shape, rows, ys, xs)
}

// These four are documented in [tiles.Kernel].

//go:noescape
func layOut(a *uint64, rows *[tiles.MaxLanes]*byte, pairs int) bool

//go:noescape
func mulPairs(sum *tiles.Sum, a, planes *uint64, stride, pairs int, ahead uintptr, step int)

// split cuts elements into planes of limbs. For each pair x0, x1, a word of a plane has a limb
// of x1 in its lower half and the same limb of x0 in its upper half.
func split(first *uint64, stride int, elements *p128.Element, n int) {
	stride /= 8
	planes, x := unsafe.Slice(first, limbs*stride), unsafe.Slice(elements, n)
	for i := 0; i < len(x); i += 2 {
		x0, x1 := x[i], p128.Element{}
		if i+1 < len(x) {
			x1 = x[i+1]
		}
		at := planes[i/2:]
		at[0] = x0.Lo&mask<<32 | x1.Lo&mask
		at[stride] = x0.Lo>>26&mask<<32 | x1.Lo>>26&mask
		at[2*stride] = (x0.Lo>>52|x0.Hi<<12)&mask<<32 | (x1.Lo>>52|x1.Hi<<12)&mask
		at[3*stride] = x0.Hi>>14&mask<<32 | x1.Hi>>14&mask
		at[4*stride] = x0.Hi>>40<<32 | x1.Hi>>40
	}
}

type reducer struct{ *p128.Prime }

// finish carries the ten digits of each lane, which are below 2^52, and packs them
// into five words. The last digit starts at bit 234, so the top word is below 2^31.
func (m reducer) finish(y *p128.Element, rows int, sum *tiles.Sum, rowFix *tiles.Column, columnFix *p128.Element) {
	out := unsafe.Slice(y, min(rows, lanes))
	minusColumn := m.Sub(p128.Element{}, *columnFix) // Sub is inlined, and Add is not
	for lane := range out {
		d := (*[9*lanes + 1]uint64)(sum[lane%lanes:])
		d1 := d[1*lanes] + d[0]>>radix
		d2 := d[2*lanes] + d1>>radix
		d3 := d[3*lanes] + d2>>radix
		d4 := d[4*lanes] + d3>>radix
		d5 := d[5*lanes] + d4>>radix
		d6 := d[6*lanes] + d5>>radix
		d7 := d[7*lanes] + d6>>radix
		d8 := d[8*lanes] + d7>>radix
		d9 := d[9*lanes] + d8>>radix
		products := m.Reduce(
			d[0]&mask|d1&mask<<26|d2<<52,
			d2&mask>>12|d3&mask<<14|d4<<40,
			d4&mask>>24|d5&mask<<2|d6&mask<<28|d7<<54,
			d7&mask>>10|d8&mask<<16|d9<<42,
			d9>>22)
		out[lane] = m.Sub(products, m.Sub(minusColumn, p128.Element{Lo: rowFix.Lo[lane], Hi: rowFix.Hi[lane]}))
	}
	clear(sum[:10*lanes])
}
