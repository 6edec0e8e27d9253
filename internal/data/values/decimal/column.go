package decimal

import (
	"math"
	"math/big"
	"math/bits"
)

// A Column is a list of parsed numbers, in ten bytes each unless they have more
// than 18 digits. The zero value is empty.
type Column struct {
	mantissas []int64 // or an index into wide
	exps      []int16
	wide      []Number
}

// isWide takes the place of the exponent of a number in Column.wide.
const isWide = math.MinInt16

// Append adds a number whose exponent is within ±32767.
func (c *Column) Append(n Number) {
	m := n.small
	exp := int16(n.exp)
	if n.wide != nil {
		m = int64(len(c.wide))
		exp = isWide
		c.wide = append(c.wide, n)
	}
	c.mantissas = append(c.mantissas, m)
	c.exps = append(c.exps, exp)
}

// Len returns the number of values.
func (c *Column) Len() int { return len(c.exps) }

// At returns value i.
func (c *Column) At(i int) Number {
	if c.exps[i] == isWide {
		return c.wide[c.mantissas[i]]
	}
	return Number{small: c.mantissas[i], exp: int(c.exps[i])}
}

// smallPowers is 10^k, for every k at which that fits an int64.
var smallPowers = func() (table [19]uint64) {
	for k := range table {
		table[k] = pow10(k).Uint64()
	}
	return table
}()

// SmallAt is [Number.Scaled] for value i, if that is less than 2^63 in size.
func (c *Column) SmallAt(i, exp int) (x int64, ok bool) {
	m := c.mantissas[i]
	shift := int(c.exps[i]) - exp
	if c.exps[i] == isWide || uint(shift) >= uint(len(smallPowers)) {
		return 0, m == 0 && c.exps[i] != isWide
	}
	hi, lo := bits.Mul64(uint64(max(m, -m)), smallPowers[shift])
	return m * int64(smallPowers[shift]), hi == 0 && lo <= math.MaxInt64
}

// A Range describes numbers in fixed point: each is an integer from -Max to Max,
// times 10^Exp.
type Range struct {
	Max *big.Int
	Exp int
}

// Range returns the coarsest fixed point that holds every value exactly.
func (c *Column) Range() Range {
	r := Range{Max: new(big.Int)}
	found := false
	for i := range c.Len() {
		if n := c.At(i); !n.IsZero() && (!found || n.exp < r.Exp) {
			r.Exp = n.exp
			found = true
		}
	}
	x := new(big.Int)
	largestSmall := int64(0)
	for i := range c.Len() {
		if small, ok := c.SmallAt(i, r.Exp); ok {
			largestSmall = max(largestSmall, small, -small)
		} else if c.At(i).Scaled(x, r.Exp).CmpAbs(r.Max) > 0 {
			r.Max.Abs(x)
		}
	}
	if x.SetInt64(largestSmall).Cmp(r.Max) > 0 {
		r.Max = x
	}
	return r
}

// Digits returns the number of digits of the largest value in fixed point; 0 if all values are 0.
func (r Range) Digits() int {
	if r.Max.Sign() == 0 {
		return 0
	}
	return len(r.Max.String())
}

// Split returns columns that add up to c, each with values of at most the given digits in fixed point.
// r is the range of c.
func (c *Column) Split(r Range, digits int) []*Column {
	if r.Digits() <= digits {
		return []*Column{c}
	}
	parts := make([]*Column, (r.Digits()+digits-1)/digits)
	for k := range parts {
		parts[k] = new(Column)
	}
	rest := new(big.Int)
	part := new(big.Int)
	base := pow10(digits)
	for i := range c.Len() {
		c.At(i).Scaled(rest, r.Exp)
		for k, column := range parts {
			rest.QuoRem(rest, base, part)
			column.Append(New(part, r.Exp+k*digits))
		}
	}
	return parts
}

// Round returns a range that holds the same numbers after [Number.Round].
func (r Range) Round(decimals int) Range {
	if r.Exp >= -decimals {
		return r
	}
	return Range{roundedQuo(r.Max, pow10(-decimals-r.Exp)), -decimals}
}

// Union returns the range of the numbers of both.
func (r Range) Union(other Range) Range {
	switch {
	case other.Max.Sign() == 0: // zeros fit any fixed point
		return r
	case r.Max.Sign() == 0:
		return other
	case other.Exp < r.Exp:
		return other.Union(r)
	}
	largest := new(big.Int).Mul(other.Max, pow10(other.Exp-r.Exp))
	if largest.Cmp(r.Max) < 0 {
		return r
	}
	return Range{largest, r.Exp}
}
