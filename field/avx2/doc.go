// Package avx2 is the back end for x86-64 processors that have AVX2 but no AVX-512
// IFMA: p = 2^128 - 159, four rows of a matrix at a time. No branch or index depends
// on the value of an element.
//
// AVX2 multiplies 32 bits by 32, so an element is five limbs of 26 bits, which leaves
// room to add up 128 products before a carry. With Winograd's pairing (see
// field/internal/tiles) two terms of four rows take 25 multiplications. Entries are
// stored as limbs, in 20 bytes, since here the multiplier is the limit and not memory.
//
// The assembly comes from internal/asmgen/avx2, where its bounds are argued.
package avx2
