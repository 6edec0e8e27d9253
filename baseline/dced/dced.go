// Package dced is 2S-DCED, the two-server scheme of Catalano and Fiore that the
// paper compares against.
//
// A message m is split with a fresh mask a. Server 1 holds m-a and a public-key
// encryption of a; server 2 holds a. Server 2 answers f(a), and server 1 an
// encryption of f(m) - f(a). At degree 3 server 2 also holds an encryption of
// m-a, and both answer with a ciphertext.
//
// Answers are not verified, the servers are trusted to follow the protocol, and
// nothing here is constant-time.
package dced

import (
	"example.com/dcled/baseline/internal/catalanofiore"
	"example.com/dcled/baseline/internal/paillier"
	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

// Options choose a variant. The zero value is the fastest one at degree 2 and
// 128-bit security.
type Options struct {
	// Bits is the size of the public modulus: a multiple of 128 from 1024 to
	// 8192. 0 means 3072; less than that is for tests.
	Bits int

	// Degree is 2 or 3; 0 means 2.
	Degree int

	// Threads is the number of threads that one multi-exponentiation may use; 0 means 1.
	Threads int

	// TermByTerm spends two exponentiations on every term and uses textbook decryption, as the
	// paper's measurements do. It is for degree 2 only. Without it, the exponents are collected
	// into one multi-exponentiation.
	TermByTerm bool

	// Bignum names the big-number library: "ifma" (AVX-512 IFMA, for keys of up to 3072 bits),
	// "gmp" or "big". "" means the first of those that is available, but with TermByTerm it
	// means GMP, as in the paper, or math/big if GMP is not built in.
	Bignum string
}

func (o Options) internal() catalanofiore.Options {
	return catalanofiore.Options{Bits: o.Bits, Degree: o.Degree, Threads: o.Threads, TermByTerm: o.TermByTerm, Bignum: o.Bignum}
}

// NewPaillier returns the scheme on Paillier encryption. Messages are elements of f.
func NewPaillier(f field.Field, o Options) (schemes.Scheme, error) {
	return catalanofiore.NewPaillier(f, o.internal())
}

// NewJoyeLibert returns the scheme on Joye-Libert encryption. Messages are
// integers mod 2^128.
func NewJoyeLibert(o Options) (schemes.Scheme, error) {
	return catalanofiore.NewJoyeLibert(o.internal())
}

// SelfTest checks Paillier at 3072 bits against known answers, on every big-number
// library that this build and processor can run.
func SelfTest() error { return paillier.SelfTest() }
