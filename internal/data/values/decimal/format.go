package decimal

import (
	"math/big"
	"slices"
	"strconv"
)

// Digits is the number of significant digits printed of a number with infinitely many decimals. It
// keeps the relative error below 10^-20.
const Digits = 21

// Format returns x without an exponent: exactly if its decimals end, and
// otherwise rounded to [Digits] significant digits, or to a whole number if that
// has more.
func Format(x *big.Rat) string {
	if decimals, exact := x.FloatPrec(); exact {
		return x.FloatString(decimals)
	}
	return rounded(x)
}

// Sqrt returns the square root of x, which is not negative, as [Format] would.
func Sqrt(x *big.Rat) string {
	// The root of a/b is the root of ab, over b.
	square := new(big.Int).Mul(x.Num(), x.Denom())
	root := new(big.Int).Sqrt(square)
	if new(big.Int).Mul(root, root).Cmp(square) == 0 {
		return Format(new(big.Rat).SetFrac(root, x.Denom()))
	}
	const guard = 2 * Digits
	root.Sqrt(square.Mul(square, pow10(2*guard)))
	return rounded(new(big.Rat).SetFrac(root, new(big.Int).Mul(x.Denom(), pow10(guard))))
}

func rounded(x *big.Rat) string {
	abs := new(big.Rat).Abs(x)
	// The first digit is worth 10^lead, or else a tenth of that.
	lead := len(abs.Num().String()) - len(abs.Denom().String())
	if abs.Cmp(Rat(pow10(0), lead)) < 0 {
		lead--
	}
	return x.FloatString(max(0, Digits-1-lead))
}

// Append appends n in full, without an exponent.
func (n Number) Append(text []byte) []byte {
	first := len(text) // where the digits start
	if n.wide != nil {
		text = n.wide.Append(text, 10)
	} else {
		text = strconv.AppendInt(text, n.small, 10)
	}
	if text[first] == '-' {
		first++
	}
	for range n.exp {
		text = append(text, '0')
	}
	if n.exp >= 0 {
		return text
	}
	decimals := -n.exp
	for len(text)-first <= decimals {
		text = slices.Insert(text, first, '0')
	}
	return slices.Insert(text, len(text)-decimals, '.')
}
