package fieldtest

import (
	"encoding/binary"
	"math/big"

	"example.com/dcled/field"
)

// A reference computes the right answers with math/big. It reuses its numbers, since allocating them
// would take most of the suite's time, and so is for one goroutine.
type reference struct {
	p                      *big.Int
	a, b, c, sum, quo, rem big.Int
}

// load sets z to e.
func load(z *big.Int, e field.Elem) *big.Int {
	var encoded [32]byte
	for i, word := range e {
		binary.BigEndian.PutUint64(encoded[24-8*i:], word)
	}
	return z.SetBytes(encoded[:])
}

// reduce returns x mod p.
func (r *reference) reduce(x *big.Int) (e field.Elem) {
	r.quo.QuoRem(x, r.p, &r.rem)
	if r.rem.Sign() < 0 {
		r.rem.Add(&r.rem, r.p)
	}
	var encoded [32]byte
	r.rem.FillBytes(encoded[:])
	for i := range e {
		e[i] = binary.BigEndian.Uint64(encoded[24-8*i:])
	}
	return e
}

func (r *reference) want(op operation, a, b field.Elem) field.Elem {
	return r.reduce(op.exact(&r.c, load(&r.a, a), load(&r.b, b)))
}

func (r *reference) dot(x, y []field.Elem) field.Elem {
	r.sum.SetInt64(0)
	for i := range x {
		r.sum.Add(&r.sum, r.c.Mul(load(&r.a, x[i]), load(&r.b, y[i])))
	}
	return r.reduce(&r.sum)
}
