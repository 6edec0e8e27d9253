// Package flint is the back end on FLINT, the library that the paper used. A row of a matrix is one call of
// _fmpz_mod_vec_dot, which reduces once. It is not constant-time.
//
// It needs cgo, the headers of FLINT 2.8 or later, and the build tag flint.
package flint
