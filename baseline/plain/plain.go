// Package plain is no encryption at all: one server holds the messages and
// evaluates the program. It shows what privacy costs on the same kernels.
package plain

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// New returns plaintext evaluation over f.
func New(f field.Field) schemes.Scheme {
	return engine.New("plain", f, engine.Spec{
		Degree:  poly.MaxDegree,
		Servers: []engine.Server{engine.Evaluates(engine.Message(), 1)},
	})
}
