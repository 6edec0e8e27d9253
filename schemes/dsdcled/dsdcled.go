// Package dsdcled evaluates polynomials of degree up to d on d servers (section 5
// of the paper), for d from 2 to [poly.MaxDegree].
//
// Each message has d masks. Server j holds the message minus mask j, and all the
// other masks, so any two servers together can decrypt. To keep the coefficients
// from the servers too, see [poly.Hide].
package dsdcled

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/masked"
	"example.com/dcled/schemes/poly"
)

// New returns the scheme that recovers the program's value by finite differences. The servers
// share about 2^(d+1) evaluations of the program between them, and the client does one.
func New(f field.Field, d int) (schemes.Scheme, error) {
	const name = "ds-dcled"
	if err := check.Degree(name, d, poly.MaxDegree); err != nil {
		return nil, err
	}
	return masked.New(name, f, differences(d))
}

// NewVerifiable is like [New], but an answer has d+1 field elements and the client verifies it.
// To do so, the client evaluates every server's formula once more.
func NewVerifiable(f field.Field, d int) (schemes.Scheme, error) {
	const name = "ds-vdcled"
	if err := check.Degree(name, d, poly.MaxDegree); err != nil {
		return nil, err
	}
	return masked.NewVerifiable(name, f, differences(d))
}

// NewElimination returns the paper's own construction, Theorem 5, with its
// weights corrected. The client does more work in it than any server.
func NewElimination(f field.Field, d int) (schemes.Scheme, error) {
	const name = "ds-dcled-elim"
	if err := check.Degree(name, d, poly.MaxDegree); err != nil {
		return nil, err
	}
	return masked.New(name, f, elimination(d))
}

// manyServers returns a Spec with the shares of section 5: server j holds m - a_j at index j,
// and a_k at every other index k. Servers and masks are numbered from 0 in the formulas of this
// package.
func manyServers(d int, answer func(j int, held []masked.Value) masked.Formula, client func(a []masked.Value) masked.Formula) masked.Spec {
	a := make([]masked.Value, d)
	for k := range a {
		a[k] = masked.Mask(k)
	}
	spec := masked.Spec{Degree: d, Masks: d, Client: client(a)}
	for j := range d {
		holds := append([]masked.Value(nil), a...)
		holds[j] = masked.Message().Minus(a[j])
		spec.Servers = append(spec.Servers, masked.Server{
			Holds:  holds,
			Answer: func(held []masked.Value) masked.Formula { return answer(j, held) },
			Weight: 1,
		})
	}
	return spec
}
