package table

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"example.com/dcled/results"
)

// Round rounds x to some significant digits. It goes through decimal text,
// which unlike logarithms gives the same on every processor.
func Round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}

// Number formats x to three significant digits: 0.0123, 4.50, 21,300.
func Number(x float64) string {
	x = Round(x, 3)
	switch {
	case x == 0:
		return "0"
	case x >= 100 && x < 1e15:
		return Count(x)
	case x >= 1e-9 && x < 1e-4: // %g would write an exponent
		return strconv.FormatFloat(x, 'f', 2-int(math.Floor(math.Log10(x))), 64)
	}
	return fmt.Sprintf("%#.3g", x)
}

// Count formats a whole number in full, with commas from five digits on.
func Count(x float64) string {
	s := strconv.FormatFloat(x, 'f', 0, 64)
	if len(s) > 4 {
		for i := len(s) - 3; i > 0; i -= 3 {
			s = s[:i] + "," + s[i:]
		}
	}
	return s
}

// Times formats a ratio.
func Times(x float64) string { return Number(x) + "×" }

// A scale is a unit of some size, used for amounts below a limit.
type scale struct {
	name        string
	size, limit float64
}

// scaled formats x in the first scale that holds it, or else the last.
func scaled(x float64, scales ...scale) string {
	for len(scales) > 1 && Round(x/scales[0].size, 3) >= scales[0].limit {
		scales = scales[1:]
	}
	return Number(x/scales[0].size) + " " + scales[0].name
}

// Duration formats nanoseconds.
func Duration(ns float64) string {
	return scaled(ns, scale{"ns", 1, 1000}, scale{"µs", 1e3, 1000}, scale{"ms", 1e6, 1000},
		scale{"s", 1e9, 3600}, scale{"h", 3600e9, 48}, scale{"days", 86400e9, 0})
}

// Bytes formats a size: exactly up to 9999 bytes, then in decimal units.
func Bytes(n float64) string {
	if n < 9999.5 {
		return Count(n) + " B"
	}
	return scaled(n, scale{"kB", 1e3, 1000}, scale{"MB", 1e6, 1000}, scale{"GB", 1e9, 0})
}

// Short drops the zeros that end a formatted fraction: "1.50 ms" is "1.5 ms".
func Short(s string) string {
	end := len(s) - len(strings.TrimLeft(s, "0123456789."))
	if !strings.Contains(s[:end], ".") {
		return s
	}
	return strings.TrimSuffix(strings.TrimRight(s[:end], "0"), ".") + s[end:]
}

// Formatter returns the function that formats values in a unit.
func Formatter(unit results.Unit) func(float64) string {
	switch u := string(unit); {
	case unit == results.NsPerOp || strings.HasSuffix(u, "-ns"):
		return Duration
	case u == "B/op" || strings.HasSuffix(u, "-B") || strings.Contains(u, "-B/"):
		return Bytes
	case unit == results.AllocsPerOp:
		return Count
	}
	return Number
}

// Spread is [Reach] if s has an interval, and otherwise empty.
func Spread(s results.Summary) string {
	if !s.HasInterval() {
		return ""
	}
	return Reach(s)
}

// Reach formats the farther of the bounds of s as a percentage of the median, rounded up.
// It is empty if the bounds agree.
func Reach(s results.Summary) string {
	if s.Lo == s.Hi || s.Median == 0 {
		return ""
	}
	percent := max(s.Hi-s.Median, s.Median-s.Lo) * 100 / s.Median
	return "±" + Count(math.Ceil(percent)) + "%"
}

// Summary returns the entry for a median and its interval.
func Summary(s results.Summary, format func(float64) string) Entry {
	return Entry{format(s.Median), Spread(s)}
}

// Forgery formats degree/(p-1) as the nearest power of two. In a verifiable scheme
// that bounds the chance that one wrong answer passes.
func Forgery(p *big.Int, degree int) string {
	odds := new(big.Int).Sub(p, big.NewInt(1))
	odds.Quo(odds, big.NewInt(int64(degree)))
	return fmt.Sprintf("2^-%d", odds.Mul(odds, odds).BitLen()/2) // half the length of the square rounds the logarithm
}
