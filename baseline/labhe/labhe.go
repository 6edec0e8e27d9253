// Package labhe is the labeled homomorphic encryption of Barbosa, Catalano and
// Fiore, on Paillier: degree 2 on one server.
//
// The server is server 1 of the batched [example.com/dcled/baseline/dced]. The mask of a message
// comes from a PRF of its label, so the client can do the work of server 2 itself, which is to
// evaluate the program once.
//
// Answers are not verified, the server is trusted to follow the protocol, and
// nothing here is constant-time.
package labhe

import (
	"example.com/dcled/baseline/internal/catalanofiore"
	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

// Options are those of [example.com/dcled/baseline/dced.Options] with the same
// names. The zero value gives 128-bit security.
type Options struct {
	Bits, Threads int
	Bignum        string
}

// New returns the scheme. Messages are elements of f.
func New(f field.Field, o Options) (schemes.Scheme, error) {
	return catalanofiore.NewPaillier(f, catalanofiore.Options{Bits: o.Bits, Threads: o.Threads, Bignum: o.Bignum, Labeled: true})
}
