// Package dsdcled evaluates polynomials of degree up to d on d servers (section 5
// of the paper), for d from 2 to [poly.MaxDegree].
//
// Each message has d masks. Server j holds the message minus mask j, and all the
// other masks, so any two servers together can decrypt. To keep the coefficients
// from the servers too, see [poly.Hide].
package dsdcled

import (
	"cmp"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// New returns the scheme by differences. The servers share about 2^(d+1)
// evaluations of the program, and the client does one.
func New(f field.Field, d int) (schemes.Scheme, error) {
	const name = "ds-dcled"
	if err := cmp.Or(check.Field(name, f), check.Degree(name, d, poly.MaxDegree)); err != nil {
		return nil, err
	}
	return engine.New(name, f, Differences(d)), nil
}

// NewVerifiable returns the scheme by differences with answers of d+1 field
// elements that the client verifies, by repeating every server's formula.
func NewVerifiable(f field.Field, d int) (schemes.Scheme, error) {
	const name = "ds-vdcled"
	if err := cmp.Or(check.Field(name, f), check.Degree(name, d, poly.MaxDegree)); err != nil {
		return nil, err
	}
	return engine.NewVerifiable(name, f, Differences(d)), nil
}

// NewElimination returns the paper's own construction, Theorem 5, with its
// weights corrected. The client does more work in it than any server.
func NewElimination(f field.Field, d int) (schemes.Scheme, error) {
	const name = "ds-dcled-elim"
	if err := cmp.Or(check.Field(name, f), check.Degree(name, d, poly.MaxDegree)); err != nil {
		return nil, err
	}
	return engine.New(name, f, Elimination(d)), nil
}
