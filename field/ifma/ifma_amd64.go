//go:build !purego

package ifma

import (
	"fmt"

	"golang.org/x/sys/cpu"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/mulx"
	"example.com/dcled/field/internal/p128"
	"example.com/dcled/field/internal/tiles"
)

// maxRun is the most products that a lane can add up without overflow.
const maxRun = 512

const lanes = 8

func newBackend(m *p128.Prime) (field.Field, error) {
	if !cpu.X86.HasAVX512IFMA || !cpu.X86.HasAVX512VBMI2 || !cpu.X86.HasAVX512DQ || !mulx.Supported() {
		return nil, fmt.Errorf("%w: this processor lacks AVX-512 IFMA or VBMI2", field.ErrUnavailable)
	}
	k := mulx.Kernel(m)
	matrices := &tiles.Kernel{
		Prime: m, Lanes: lanes, PairWords: 32, Run: maxRun, Distance: 256, Planes: 3, PlaneWords: 2,
		Split: split, LayOut: layOut, MulPairs: mulPairs, MulColumn: mulColumn, Finish: finish,
	}
	k.Matrices = matrices
	k.LongDot = dot
	addElementwise(&k)
	if !m.IsDefault {
		wide := anyPrime{m, k.Dot}
		k.LongDot = wide.dot
		matrices.MulPairs = mulPairsWide
		matrices.MulColumn = mulColumnWide
		matrices.Finish = wide.finish
	}
	return p128.New("ifma", k), nil
}

// dot is for the default prime.
func dot(x, y []p128.Element) (z p128.Element) {
	var (
		sum   tiles.Sum
		none  tiles.Column
		parts [lanes]p128.Element
	)
	for y = y[:len(x)]; len(x) >= p128.Long; {
		eights := min(len(x)/8, maxRun)
		mulEights(&sum, &x[0], &y[0], eights)
		finish(&parts[0], lanes, &sum, &none, &p128.Element{})
		for _, part := range parts {
			z = p128.Default.Add(z, part)
		}
		x, y = x[8*eights:], y[8*eights:]
	}
	return p128.Default.Add(z, mulx.Dot(x, y))
}

// mulEights adds the products of 1 to maxRun times eight elements to the lanes of sum.
//
//go:noescape
func mulEights(sum *tiles.Sum, x, y *p128.Element, eights int)

// split cuts n >= 1 elements into three planes of limbs, stride bytes apart, and
// pads each plane with zeros to a multiple of eight.
//
//go:noescape
func split(planes *uint64, stride int, x *p128.Element, n int)

// The other four are documented in [tiles.Kernel].

//go:noescape
func layOut(a *uint64, rows *[tiles.MaxLanes]*byte, pairs int) bool

//go:noescape
func mulPairs(sum *tiles.Sum, a, planes *uint64, stride, pairs int, ahead uintptr, step int)

//go:noescape
func mulColumn(sum *tiles.Sum, a *uint64, column int, offsets *int, planes *uint64, stride, tiles int)

//go:noescape
func finish(y *p128.Element, rows int, sum *tiles.Sum, rowFix *tiles.Column, columnFix *p128.Element)
