package bignum

import (
	"math/big"
	"slices"
)

// The exponent is cut into teeth*combs pieces. One multiplication handles one bit from each of
// teeth pieces, and one squaring is shared by all pieces.
const (
	teeth = 8
	combs = 4
)

// A FixedBase raises one base to many exponents by the comb method of Lim and
// Lee. It is safe for concurrent use.
type FixedBase struct {
	m     *Modulus
	piece int // in bits

	// Entry c<<teeth | mask is the product, over the bits t of mask, of
	// g^(2^(piece * (t*combs + c))).
	table []big.Word
}

// NewFixedBase returns the table of g for exponents of up to the given length.
func (m *Modulus) NewFixedBase(g *big.Int, bits int) *FixedBase {
	const power = combs << teeth // g^(2^k) is kept after the entries
	f := &FixedBase{m, (bits + teeth*combs - 1) / (teeth * combs), make([]big.Word, (power+1)*m.words)}
	copy(m.at(f.table, power), m.Residue(g))
	for c := range combs {
		copy(m.at(f.table, c<<teeth), m.one)
	}
	var steps []step
	for t := range teeth {
		for c := range int32(combs) {
			for mask := range int32(1) << t {
				steps = append(steps, step{c<<teeth | 1<<t | mask, c<<teeth | mask, power})
			}
			for range f.piece {
				steps = append(steps, step{power, power, power})
			}
		}
	}
	m.lib.run(m, steps, f.table, nil)
	return f
}

// Exp returns g^e. It panics if e is negative or too long for the table.
func (f *FixedBase) Exp(e *big.Int) *big.Int {
	if e.Sign() < 0 || e.BitLen() > f.piece*teeth*combs {
		panic("bignum: exponent out of range")
	}
	steps := make([]step, 0, f.piece*(1+combs))
	for bit := f.piece - 1; bit >= 0; bit-- {
		steps = append(steps, step{})
		for c := range combs {
			entry := c << teeth
			for t := range teeth {
				entry |= int(e.Bit(f.piece*(t*combs+c)+bit)) << t
			}
			steps = append(steps, step{y: ^int32(entry)})
		}
	}
	z := slices.Clone(f.m.one)
	f.m.lib.run(f.m, steps, z, f.table)
	return f.m.Int(z)
}
