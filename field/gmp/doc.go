// Package gmp is the back end on GMP's mpz functions. It is deliberately not tuned: it
// reduces after every product. It is not constant-time.
//
// It needs cgo, GMP's header and the build tag gmp.
package gmp
