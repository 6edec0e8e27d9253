// Package catalanofiore runs the schemes that get products from additively homomorphic
// encryption, after Catalano and Fiore: 2S-DCED and labeled HE.
//
// A message is split as m = u + a. With L, Q and C the linear, quadratic and
// cubic parts of f, and ' for the gradient,
//
//	f(m) = (L + Q + C)(u) + (Q + C)'(u) . a    server 1, from u and Enc(a)
//	     + f(a) + C'(a) . u                    server 2, from a and Enc(u)
//
// At degree 2 the second line needs no ciphertext, and if a comes from a PRF it
// needs no server either.
package catalanofiore

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/dcled/baseline/internal/bignum"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
)

// MaxDegree is the highest degree of any scheme here.
const MaxDegree = 3

// Options choose a scheme. All but Labeled are documented in package dced.
type Options struct {
	Bits, Degree, Threads int
	TermByTerm            bool
	Bignum                string

	// Labeled derives a from the label and leaves f(a) to the client.
	Labeled bool
}

func (o Options) keyBits() int { return cmp.Or(o.Bits, bignum.DefaultKeyBits) }

func (o Options) library() (bignum.Library, error) {
	if o.Bignum == "" && o.TermByTerm {
		return bignum.General(), nil
	}
	var names []string
	for _, lib := range bignum.Libraries() {
		if !bignum.Fits(lib, 2*o.keyBits()) {
			continue
		}
		if o.Bignum == "" || o.Bignum == lib.Name() {
			return lib, nil
		}
		names = append(names, lib.Name())
	}
	return nil, fmt.Errorf("%w: no big-number library %.80q for keys of %d bits here; there are %s",
		field.ErrUnavailable, o.Bignum, o.keyBits(), strings.Join(names, ", "))
}

type scheme struct {
	cryptosystem
	options Options
	info    schemes.Info
	id      string // equal for schemes that can use each other's programs and shares
	hash    uint64 // for fingerprints; it is the same term by term and batched
}

// newScheme completes an info that has Name, Backend, Bignum and Assumption.
func newScheme(info schemes.Info, c cryptosystem, o Options) (schemes.Scheme, error) {
	info.Modulus, info.Servers, info.Degree = c.ring.Modulus(), 2, cmp.Or(o.Degree, 2)
	limit := MaxDegree
	if o.TermByTerm || o.Labeled {
		limit = 2
	}
	if o.Labeled {
		info.Servers = 1
	}
	if err := check.Degree(info.Name, info.Degree, limit); err != nil {
		return nil, err
	}
	if err := check.KeyBits(o.keyBits()); err != nil {
		return nil, err
	}
	if o.Threads < 0 {
		return nil, fmt.Errorf("%d threads: the number must not be negative", o.Threads)
	}
	info.Fingerprint = fingerprint.Size
	hash := fingerprint.Text(fmt.Sprintf("Catalano-Fiore %v %d %d %d", info.Modulus, info.Degree, info.Servers, o.keyBits()))
	return &scheme{c, o, info, fmt.Sprint(info, c.ring.Name(), o.keyBits()), hash}, nil
}

func (s *scheme) Info() schemes.Info { return s.info }

// encrypts reports whether a server holds ciphertexts and answers with one.
func (s *scheme) holdsCiphertexts(server int) bool { return server < s.info.Degree }
