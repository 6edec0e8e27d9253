//go:build !purego

package tiles

import "example.com/dcled/field/internal/p128"

// MaxLanes bounds the rows of a tile.
const MaxLanes = 8

// maxRun bounds Kernel.Run, and every Sum has room for maxCalls calls of MulPairs.
const maxRun, maxCalls = 512, 1 << 10

// A Sum is a kernel's unreduced sums of one tile, in a layout of its own. The zero
// value is 0.
type Sum [56]uint64

// A Column is one element for each row of a tile.
type Column struct{ Lo, Hi [MaxLanes]uint64 }

// A Kernel is the assembly of one back end. It implements [p128.Matrices].
//
// The kernel's Sum must not overflow in 1024 calls of MulPairs or MulColumn, nor on a row of the greatest
// width when each call takes Run pairs.
type Kernel struct {
	Prime *p128.Prime

	Lanes     int // the number of rows in a tile
	PairWords int // the number of words that two columns of a tile take when laid out
	Run       int // the most pairs that MulPairs can take without overflow: 64 to 512

	// Distance is for a kernel that is faster than memory. Unless it is 0, several vectors take a large matrix
	// in blocks that stay in the L1 cache, and prefetch this many pairs ahead. A slower kernel only loses by the extra calls.
	Distance int

	// A vector is cut into Planes arrays, one per limb. Each has PlaneWords words per pair.
	Planes, PlaneWords int

	// Split cuts n >= 1 elements into planes, which start stride bytes apart. An odd
	// number is padded with a zero.
	Split func(planes *uint64, stride int, x *p128.Element, n int)

	// LayOut converts pairs >= 1 pairs of encoded entries from each row, and reports
	// whether all were less than the default prime. Entries for any other have been checked already.
	LayOut func(a *uint64, rows *[MaxLanes]*byte, pairs int) bool

	// MulPairs adds (a0 + x1)(a1 + x0) for 1 to Run pairs to sum. Unless step is 0, it may also
	// prefetch from the same number of pairs at the address ahead. It then divides those into
	// four quarters, and advances by step bytes in each quarter for every pair that it
	// multiplies.
	MulPairs func(sum *Sum, a, planes *uint64, stride, pairs int, ahead uintptr, step int)

	// MulColumn is optional. It multiplies one column of 1 to Run tiles by a vector, and adds that to sum.
	// Column 0 of tile i lies offsets[i] words after a. A kernel that has it needs a Split that pads to whole tiles.
	MulColumn func(sum *Sum, a *uint64, column int, offsets *int, planes *uint64, stride, tiles int)

	// Finish stores the first min(rows, Lanes) lanes of sum + rowFix + columnFix to y,
	// reduced, and clears sum.
	Finish func(y *p128.Element, rows int, sum *Sum, rowFix *Column, columnFix *p128.Element)
}

// prefetchStep returns the step for MulPairs when the same pairs are multiplied in the given
// number of passes. Each pass then prefetches an equal share of the next pairs, which keeps
// memory busy all the time.
func (k *Kernel) prefetchStep(passes int) int { return (8*k.PairWords/4 + passes - 1) / passes }

// pairs returns the number of pairs that the given number of columns take.
func pairs(columns int) int { return (columns + 1) / 2 }
