// Package decimal reads, stores and prints decimal numbers exactly. Nothing in
// it goes through floating point, except for [Number.Approximate].
package decimal

import (
	"math"
	"math/big"
)

// Limits on a parsed number. Every float64 printed in its shortest form is within them.
const (
	MaxDigits   = 100
	MaxExponent = 400
)

// A Number is an integer mantissa, without trailing zeros, times a power of ten.
// The zero value is 0.
type Number struct {
	small int64
	wide  *big.Int // the mantissa, if it does not fit in small
	exp   int
}

// New returns mantissa × 10^exp.
func New(mantissa *big.Int, exp int) Number {
	m := new(big.Int).Set(mantissa)
	q := new(big.Int)
	r := new(big.Int)
	ten := big.NewInt(10)
	for !m.IsInt64() {
		q.QuoRem(m, ten, r)
		if r.Sign() != 0 {
			return Number{wide: m, exp: exp}
		}
		m, q, exp = q, m, exp+1
	}
	return NewSmall(m.Int64(), exp)
}

// NewSmall is [New] for a mantissa that fits 64 bits.
func NewSmall(m int64, exp int) Number {
	if m == 0 {
		return Number{}
	}
	for m%10 == 0 {
		m = m / 10
		exp++
	}
	return Number{small: m, exp: exp}
}

// IsZero reports whether n is 0.
func (n Number) IsZero() bool { return n.wide == nil && n.small == 0 }

// Equal reports whether n and m have the same value.
func (n Number) Equal(m Number) bool {
	return n == m || n.exp == m.exp && n.wide != nil && m.wide != nil && n.wide.Cmp(m.wide) == 0
}

// Exp returns the power of ten of the last digit that is not zero; 0 for 0.
func (n Number) Exp() int { return n.exp }

// Scaled sets z to n / 10^exp and returns z. Unless n is 0, exp must be at most n.Exp().
func (n Number) Scaled(z *big.Int, exp int) *big.Int {
	if n.wide != nil {
		z.Set(n.wide)
	} else {
		z.SetInt64(n.small)
	}
	if n.exp == exp || n.IsZero() {
		return z
	}
	return z.Mul(z, pow10(n.exp-exp))
}

// Rat returns n as a fraction.
func (n Number) Rat() *big.Rat { return Rat(n.Scaled(new(big.Int), n.exp), n.exp) }

// Approximate returns about n, quickly. It is for guesses about a table, and never for a result.
func (n Number) Approximate() float64 {
	m := float64(n.small)
	if n.wide != nil {
		m, _ = n.wide.Float64()
	}
	return m * math.Pow10(n.exp)
}

// Pow returns n to a power of at least 1.
func (n Number) Pow(k int) Number {
	m := n.Scaled(new(big.Int), n.exp)
	return New(m.Exp(m, big.NewInt(int64(k)), nil), k*n.exp)
}

// String returns n in full, without an exponent.
func (n Number) String() string { return string(n.Append(nil)) }

// Round returns n with at most the given number of decimals. Ties go to the even
// neighbour, so that rounding does not bias a sum.
func (n Number) Round(decimals int) Number {
	drop := -decimals - n.exp
	if drop <= 0 {
		return n
	}
	return New(roundedQuo(n.Scaled(new(big.Int), n.exp), pow10(drop)), -decimals)
}

// Rat returns x × 10^exp.
func Rat(x *big.Int, exp int) *big.Rat {
	if exp < 0 {
		return new(big.Rat).SetFrac(x, pow10(-exp))
	}
	return new(big.Rat).SetInt(new(big.Int).Mul(x, pow10(exp)))
}

// roundedQuo returns the integer nearest to x/y, or the even one of two. y is positive.
func roundedQuo(x, y *big.Int) *big.Int {
	q, r := new(big.Int).DivMod(x, y, new(big.Int))
	if c := r.Lsh(r, 1).Cmp(y); c > 0 || c == 0 && q.Bit(0) == 1 {
		q.Add(q, big.NewInt(1))
	}
	return q
}

// powers covers every scale that fits in a field.
var powers = func() (table [80]*big.Int) {
	table[0] = big.NewInt(1)
	for k := 1; k < len(table); k++ {
		table[k] = new(big.Int).Mul(table[k-1], big.NewInt(10))
	}
	return table
}()

// pow10 returns 10^k, which the caller must not change.
func pow10(k int) *big.Int {
	if k < len(powers) {
		return powers[k]
	}
	return new(big.Int).Exp(powers[1], big.NewInt(int64(k)), nil)
}
