//go:build !purego

package tiles_test

import (
	"math/rand/v2"
	"testing"
	"unsafe"

	"example.com/dcled/field"
	"example.com/dcled/field/ifma"
	"example.com/dcled/field/internal/mulx"
	"example.com/dcled/field/internal/p128"
	"example.com/dcled/field/internal/tiles"
	"example.com/dcled/field/u128"
)

func TestTransposedProduct(t *testing.T) {
	t.Run("model", func(t *testing.T) { checkTransposedProduct(t, model()) })
	t.Run("ifma", func(t *testing.T) {
		fast, err := ifma.New()
		if err != nil {
			t.Skip(err)
		}
		checkTransposedProduct(t, fast)
	})
}

// The shapes have a last tile that is not full, an odd width, empty columns, and columns of more than one run.
func checkTransposedProduct(t *testing.T, fast field.Field) {
	plain := u128.New()
	random := rand.New(rand.NewPCG(1, 2))
	for name, draw := range map[string]func() field.Elem{
		"random":   func() field.Elem { return field.Elem{random.Uint64(), random.Uint64N(1<<64 - 1)} },
		"greatest": func() field.Elem { return plain.Sub(field.Elem{}, field.Uint64(1)) },
	} {
		for _, size := range []struct{ rows, columns, first int }{{771, 771, 0}, {768, 40, 5}, {9001, 7, 0}} {
			shape := field.Shape{Columns: size.columns, Starts: make([]int, size.rows)}
			x := fast.NewVector(size.rows)
			for i := range size.rows {
				shape.Starts[i] = size.first + i*(size.columns-size.first)/size.rows
				x.Set(i, draw())
			}
			want := make([]field.Elem, size.columns)
			m := fast.NewMatrix(shape, func(i int, dst []field.Elem) {
				for k := range dst {
					dst[k] = draw()
					j := shape.Starts[i] + k
					want[j] = plain.Add(want[j], plain.Mul(dst[k], x.At(i)))
				}
			})
			got := fast.NewVector(size.columns)
			m.(interface{ MulTransposed(y, x field.Vector) }).MulTransposed(got, x)
			for j := range want {
				if got.At(j) != want[j] {
					t.Fatalf("%s entries, %v: column %d is %v, want %v", name, size, j, got.At(j), want[j])
				}
			}
		}
	}
}

// model is a kernel in Go with just what a transposed product needs, so that a processor without IFMA
// tests that code too. It keeps whole elements: a column of a tile, and a Sum, are one for each lane.
func model() field.Field {
	const lanes = tiles.MaxLanes
	const columnWords = 2 * lanes
	columnAt := func(first *uint64, offset int) []p128.Element {
		return unsafe.Slice((*p128.Element)(unsafe.Add(unsafe.Pointer(first), 8*offset)), lanes)
	}
	k := mulx.Kernel(p128.Default)
	k.Matrices = &tiles.Kernel{
		Prime: p128.Default, Lanes: lanes, PairWords: 2 * columnWords, Run: 512, Planes: 2, PlaneWords: 2,
		Split: func(planes *uint64, stride int, x *p128.Element, n int) {
			words := unsafe.Slice(planes, 2*stride/8)
			clear(words)
			for i, e := range unsafe.Slice(x, n) {
				words[i] = e.Lo
				words[stride/8+i] = e.Hi
			}
		},
		LayOut: func(a *uint64, rows *[lanes]*byte, pairs int) bool {
			for lane, row := range rows {
				encoded := unsafe.Slice(row, 2*pairs*p128.Size)
				for column := range 2 * pairs {
					e, _ := field.P128().Decode(encoded[column*p128.Size:][:p128.Size])
					columnAt(a, column*columnWords)[lane] = p128.Element{Lo: e[0], Hi: e[1]}
				}
			}
			return true
		},
		MulPairs: func(*tiles.Sum, *uint64, *uint64, int, int, uintptr, int) {},
		MulColumn: func(sum *tiles.Sum, a *uint64, column int, offsets *int, planes *uint64, stride, count int) {
			sums := columnAt(&sum[0], 0)
			words := unsafe.Slice(planes, stride/8+count*lanes)
			for tile, offset := range unsafe.Slice(offsets, count) {
				for lane, entry := range columnAt(a, offset+column*columnWords) {
					row := tile*lanes + lane
					product := p128.Default.Mul(entry, p128.Element{Lo: words[row], Hi: words[stride/8+row]})
					sums[lane] = p128.Default.Add(sums[lane], product)
				}
			}
		},
		Finish: func(y *p128.Element, rows int, sum *tiles.Sum, _ *tiles.Column, _ *p128.Element) {
			copy(unsafe.Slice(y, min(rows, lanes)), columnAt(&sum[0], 0))
			*sum = tiles.Sum{}
		},
	}
	return p128.New("model", k)
}
