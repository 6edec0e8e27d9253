// Package tiles is the matrix of the vector back ends for primes of up to 128 bits. A tile is
// as many rows as a vector register has lanes, and each lane works on its own row,
// so only a product with the transpose has a sum across lanes. A back end supplies the assembly, as a Kernel.
//
// Winograd's pairing turns two products of a row a with a vector x into one:
//
//	a0 x0 + a1 x1 = (a0 + x1)(a1 + x0) - a0 a1 - x0 x1
//
// The sum of a0 a1 depends only on the matrix and is computed when that is laid out; the sum of
// x0 x1 is shared by all rows.
//
// No branch or index depends on the value of a vector's element. Encoded entries,
// which are public, are refused at the first block that has one out of range.
package tiles
