package jobs

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/integers"
)

// ErrTooLarge is wrapped by the error for a job whose result could wrap around.
var ErrTooLarge = errors.New("a result could wrap around")

// A bound limits the size of every value that a job decrypts.
type bound struct {
	of        func(columns []decimal.Range) *big.Int
	otherwise string // advice on what else would make it smaller
	splits    bool   // the job can encrypt its values in parts
}

// widen switches to the widest field if a result could wrap around the modulus and the user has not
// named a back end. It reports whether it switched.
func (j *job) widen(b bound) bool {
	size := b.of(j.ranges)
	config := j.Config
	if size.Cmp(j.Half) <= 0 || cmp.Or(config.Backend, catalog.Auto) != catalog.Auto {
		return false
	}
	config.Backend = integers.WideBackend
	wide, err := j.Catalog.NewScheme(config)
	if err != nil || wide.Info().Modulus.Bits() <= j.scheme.Info().Modulus.Bits() {
		return false // the scheme has its own modulus, or the catalogue no such back end
	}
	j.notes = append(j.notes, fmt.Sprintf("a result may need %d bits, and the default field holds %d, so this job takes the back end %s", size.BitLen(), j.Bits(), integers.WideBackend))
	j.Config = config
	j.scheme = wide
	j.Codec = integers.NewCodec(wide.Info().Modulus)
	return true
}

// fit widens the field if need be. It refuses a job that could still wrap, and says what would fit.
func (j *job) fit(b bound) error {
	j.widen(b)
	size := b.of(j.ranges)
	if size.Cmp(j.Half) <= 0 {
		for _, note := range j.notes {
			if j.Note != nil {
				j.Note(note)
			}
		}
		return nil
	}
	var remedies []string
	if flags, ok := j.widerField(size); ok {
		remedies = append(remedies, flags)
	}
	if decimals, ok := b.decimalsThatFit(j.ranges, j.Half); ok && !j.raised {
		remedies = append(remedies, roundAdvice(decimals, j.table.Names, j.ranges)...)
	}
	advice := "it would fit with " + strings.Join(remedies, ", or with ")
	if remedies == nil {
		advice = "try " + b.otherwise + ", or --round, which changes the data and may ruin the answer"
		if b.splits && j.notes == nil && j.scheme.Info().Backend == j.Config.Backend {
			advice = "leave out --backend, so that the job can take a wider field or encrypt its values in parts; or else " + advice
		}
	}
	return fmt.Errorf("%w: it needs up to %d bits and a sign, but %s on %s holds %d; %s",
		ErrTooLarge, size.BitLen(), j.Config.Scheme, j.scheme.Info().Backend, j.Bits(), advice)
}

// roundAdvice suggests --round and says how many digits that loses. It returns nothing if rounding
// would turn a column into zeros. For a stored table, ranges has the columns of each segment in
// turn.
func roundAdvice(decimals int, names []string, ranges []decimal.Range) []string {
	worst := -1
	kept := func(c int) int { return ranges[c].Round(decimals).Digits() }
	for c, r := range ranges {
		if r.Exp < -decimals && (worst < 0 || kept(c) < kept(worst)) {
			worst = c
		}
	}
	if worst < 0 || kept(worst) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("--round %d, which changes the data: %.40q keeps at most %d of its %d digits, "+
		"and the answer may keep far fewer, above all a variance or a regression", decimals, names[worst%len(names)], kept(worst), ranges[worst].Digits())}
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

// widerField returns the flags that choose a field large enough for the given size.
func (j *job) widerField(size *big.Int) (flags string, ok bool) {
	usual := Options{}.configFor(j.Config.Degree).Scheme
	for _, other := range []struct{ scheme, backend, flags string }{
		{j.Config.Scheme, integers.WideBackend, "--backend bn254"},
		{usual, j.Config.Backend, "--scheme " + usual},
		{usual, integers.WideBackend, "--scheme " + usual + " --backend bn254"},
	} {
		s, err := j.Catalog.NewScheme(catalog.Config{Scheme: other.scheme, Backend: other.backend, Degree: j.Config.Degree})
		if err == nil && size.Cmp(integers.NewCodec(s.Info().Modulus).Half) <= 0 {
			return other.flags, true
		}
	}
	return "", false
}
