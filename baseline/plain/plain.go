// Package plain is a scheme without encryption: one server holds the messages and evaluates the
// program. It runs on the same kernels as the others, so comparing with it shows what privacy
// costs.
package plain

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/masked"
	"example.com/dcled/schemes/poly"
)

// New returns plaintext evaluation over f.
func New(f field.Field) schemes.Scheme {
	s, err := masked.New("plain", f, masked.Spec{
		Degree:  poly.MaxDegree,
		Servers: []masked.Server{masked.Evaluates(masked.Message(), 1)},
	})
	return engine.OrUnusable("plain", s, err)
}
