//go:build !purego

package ifma

import (
	"fmt"

	"golang.org/x/sys/cpu"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/mulx"
	"example.com/dcled/field/internal/p128"
)

// New returns the back end, or an error that says why it cannot run here.
func New() (field.Field, error) {
	if !cpu.X86.HasAVX512IFMA || !cpu.X86.HasAVX512VBMI2 || !mulx.Supported() {
		return nil, fmt.Errorf("%w: this processor lacks AVX-512 IFMA or VBMI2", field.ErrUnavailable)
	}
	k := mulx.Kernel()
	k.NewMatrix = newMatrix
	return p128.New("ifma", k), nil
}

// split cuts n >= 1 elements into three planes of limbs, stride bytes apart, and
// pads each plane with zeros to a multiple of eight.
//
//go:noescape
func split(planes *uint64, stride int, x *uint64, n int)

// mulPairs adds (a0 + x1)(a1 + x0) for 1 to maxRun pairs of columns to sum. Unless
// step is 0 it also prefetches from a run of the same length at ahead: step bytes
// of each quarter of that run for each pair.
//
//go:noescape
func mulPairs(sum, a, planes *uint64, stride, pairs int, ahead uintptr, step int)

// finish stores the first min(rows, 8) lanes of sum + rowFix + columnFix to y,
// reduced, and clears sum.
//
//go:noescape
func finish(y *uint64, rows int, sum, rowFix, columnFix *uint64)
