package analysis

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/analysis/decimal"
	"example.com/dcled/internal/analysis/integers"
)

// ErrTooLarge is wrapped by the error for a job whose result could wrap around.
var ErrTooLarge = errors.New("a result could wrap around")

// A bound limits the size of every value that a job decrypts.
type bound struct {
	of        func(columns []decimal.Range) *big.Int
	otherwise string // what else would make it smaller
}

// checkFit refuses a job that could wrap, and says what would fit.
func (j *job) checkFit(b bound) error {
	size := b.of(j.ranges)
	if size.Cmp(j.Half) <= 0 {
		return nil
	}
	var remedies []string
	if decimals, ok := b.decimalsThatFit(j.ranges, j.Half); ok {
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
		ErrTooLarge, size.BitLen(), j.Config.Scheme, j.scheme.Info().Backend, j.Bits(), advice)
}

// decimalsThatFit returns the most decimals that the table may keep.
func (b bound) decimalsThatFit(ranges []decimal.Range, half *big.Int) (decimals int, ok bool) {
	fits := func(decimals int) bool {
		rounded := slices.Clone(ranges)
		for i, r := range rounded {
			rounded[i] = r.Round(decimals)
		}
		return b.of(rounded).Cmp(half) <= 0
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
		if err == nil && size.Cmp(integers.NewCodec(s.Info().Modulus).Half) <= 0 {
			return other.flags, true
		}
	}
	return "", false
}
