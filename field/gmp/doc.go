// Package gmp is the back end on GMP's mpz functions. It is deliberately not tuned: it
// reduces after every product. It is not constant-time. It adds whole vectors in portable Go, since
// that is no cost per term.
//
// It needs cgo, GMP's header and the build tag gmp.
package gmp
