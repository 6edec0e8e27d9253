// Package adx is the back end for x86-64 processors without AVX-512 IFMA:
// p = 2^128 - 159 in assembly on MULX and ADX, with Winograd's pairing and one
// reduction per row. No branch or index depends on the value of an element.
package adx
