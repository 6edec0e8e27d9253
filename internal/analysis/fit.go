package analysis

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/analysis/decimal"
)

// ErrTooLarge is wrapped by the error for a job whose result could wrap around.
var ErrTooLarge = errors.New("a result could wrap around")

// A codec maps the integers from -half to half into a scheme's messages and back.
type codec struct {
	modulus, half *big.Int
	scratch       *big.Int

	words      field.Modulus
	holdsSmall bool // the modulus is larger than any int64
}

func newCodec(m field.Modulus) codec {
	half := new(big.Int).Sub(m.Big(), big.NewInt(1))
	return codec{m.Big(), half.Rsh(half, 1), new(big.Int), m, m.Bits() > 63}
}

// encode is [field.Modulus.Reduce] without its allocations, since it runs once a cell.
func (c codec) encode(x *big.Int) (e field.Elem) {
	switch {
	case x.CmpAbs(c.modulus) >= 0: // a value that only meets coefficients of 0
		x = c.scratch.Mod(x, c.modulus)
	case x.Sign() < 0:
		x = c.scratch.Add(x, c.modulus)
	case x.IsUint64():
		return field.Uint64(x.Uint64())
	}
	var b [32]byte
	x.FillBytes(b[:])
	for i := range e {
		e[i] = binary.BigEndian.Uint64(b[24-8*i:])
	}
	return e
}

// encodeSmall is encode for a codec that holdsSmall.
func (c *codec) encodeSmall(x int64) field.Elem {
	if x >= 0 {
		return field.Uint64(uint64(x))
	}
	e, borrow := field.Elem(c.words), uint64(-x)
	for i := range e {
		e[i], borrow = bits.Sub64(e[i], borrow, 0)
	}
	return e
}

func (c codec) decode(e field.Elem) *big.Int {
	x := e.Big()
	if x.Cmp(c.half) > 0 {
		x.Sub(x, c.modulus)
	}
	return x
}

// A bound limits the size of every value that a job decrypts.
type bound struct {
	of        func(columns []decimal.Range) *big.Int
	otherwise string // what else would make it smaller
}

// checkFit refuses a job that could wrap, and says what would fit.
func (j *job) checkFit(b bound) error {
	size := b.of(j.ranges)
	if size.Cmp(j.half) <= 0 {
		return nil
	}
	var remedies []string
	if decimals, ok := j.decimalsThatFit(b); ok {
		remedies = append(remedies, fmt.Sprintf("--round %d (fewer decimals)", decimals))
	}
	if flags, ok := j.widerField(size); ok {
		remedies = append(remedies, flags)
	}
	advice := "it would fit with " + strings.Join(remedies, " or with ")
	if remedies == nil {
		advice = "neither --round nor --backend bn254 is enough alone; try both, " + b.otherwise
	}
	return fmt.Errorf("%w: it needs up to %d bits and a sign, but %s on %s holds %d; %s",
		ErrTooLarge, size.BitLen(), j.Config.Scheme, j.scheme.Info().Backend, new(big.Int).Add(j.half, big.NewInt(1)).BitLen()-1, advice)
}

// decimalsThatFit returns the most decimals that the table may keep.
func (j *job) decimalsThatFit(b bound) (decimals int, ok bool) {
	fits := func(decimals int) bool {
		rounded := slices.Clone(j.ranges)
		for i, r := range rounded {
			rounded[i] = r.Round(decimals)
		}
		return b.of(rounded).Cmp(j.half) <= 0
	}
	if !fits(0) {
		return 0, false
	}
	for decimals < decimal.MaxExponent && fits(decimals+1) {
		decimals++
	}
	return decimals, true
}

// widerField returns the flags of a message space that holds the given size.
func (j *job) widerField(size *big.Int) (flags string, ok bool) {
	usual := Options{}.configFor(j.Config.Degree).Scheme
	for _, other := range []struct{ scheme, backend, flags string }{
		{j.Config.Scheme, "bn254", "--backend bn254"},
		{usual, j.Config.Backend, "--scheme " + usual},
		{usual, "bn254", "--scheme " + usual + " --backend bn254"},
	} {
		s, err := j.Catalog.NewScheme(catalog.Config{Scheme: other.scheme, Backend: other.backend, Degree: j.Config.Degree})
		if err == nil && size.Cmp(newCodec(s.Info().Modulus).half) <= 0 {
			return other.flags, true
		}
	}
	return "", false
}
