// Package mulx is scalar arithmetic modulo a prime of up to 128 bits, in x86-64 assembly, on the
// BMI2 and ADX extensions. The adx back end is this alone; ifma and avx2 use
// it where they have no vector code.
package mulx
