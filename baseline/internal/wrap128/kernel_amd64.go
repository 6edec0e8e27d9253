//go:build !purego

package wrap128

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var hasIFMA = cpu.X86.HasAVX512IFMA && cpu.X86.HasAVX512VBMI2

// maxEights keeps the middle limb within a word: it adds up three halves of 52 bits for each term.
const maxEights = 128

var (
	native    = [16]byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	bigEndian = [16]byte{15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0}
)

// dotEights sets sum to the three limbs, not yet carried, of the dot product of 1 to maxEights times eight values.
//
//go:noescape
func dotEights(sum *[3]uint64, a *byte, order *[16]byte, x *word, eights int)

// vectorDot is [dot] on IFMA.
func vectorDot(row, x vector) word {
	whole := len(x) &^ 7
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(row))), 16*len(row))
	return dotWhole(bytes, &native, x[:whole]).add(dot(row[whole:], x[whole:]))
}

// vectorDotEncoded is [dotEncoded] on IFMA.
func vectorDotEncoded(row []byte, x vector) word {
	whole := len(x) &^ 7
	return dotWhole(row, &bigEndian, x[:whole]).add(dotEncoded(row[16*whole:], x[whole:]))
}

func dotWhole(row []byte, order *[16]byte, x vector) (sum word) {
	row = row[:16*len(x)] // assembly checks no bounds
	for at := 0; at < len(x); at += 8 * maxEights {
		var limbs [3]uint64
		dotEights(&limbs, &row[16*at], order, &x[at], min((len(x)-at)/8, maxEights))
		sum = sum.add(word{limbs[0], limbs[2] << 40}).add(word{limbs[1] << 52, limbs[1] >> 12})
	}
	return sum
}
