// Package dcled is 2S-DCLED (section 3 of the paper): quadratic polynomials on
// two servers, from a PRF alone.
//
// With masks a and b derived from a message's label, server 1 holds (m-a, a-b)
// and server 2 holds (m-b, a). Each answers with one field element, and the
// client adds both to f(b). The servers are trusted to answer correctly;
// [example.com/dcled/schemes/vdcled] checks that they did.
package dcled

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
)

// New returns 2S-DCLED over f.
func New(f field.Field) schemes.Scheme { return engine.New("dcled", f, TwoServers()) }
