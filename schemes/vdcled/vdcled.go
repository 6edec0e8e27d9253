// Package vdcled is 2S-VDCLED (section 4 of the paper): 2S-DCLED with answers
// that the client can verify.
//
// Every value that a server holds is a polynomial of degree 1, and an answer is three field
// elements. For a wrong answer Decrypt returns no value and a [*schemes.AnswerError] that names
// the server, except with probability about 2/p.
package vdcled

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/masked"
)

// New returns 2S-VDCLED over f.
func New(f field.Field) schemes.Scheme {
	s, err := masked.NewVerifiable("vdcled", f, dcled.Spec())
	return engine.OrUnusable("vdcled", s, err)
}
