// Package mulx is scalar arithmetic modulo 2^128 - 159 in x86-64 assembly, on the
// BMI2 and ADX extensions. The adx back end is this alone; the ifma back end uses
// it for all but matrix products.
package mulx
