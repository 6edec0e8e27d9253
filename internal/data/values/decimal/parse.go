package decimal

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"unicode/utf8"
)

var (
	// ErrSyntax is the error for text that is not a number.
	ErrSyntax = errors.New("not a number")

	// ErrRange is the error for a number past [MaxDigits] or [MaxExponent].
	ErrRange = fmt.Errorf("past the limit of %d digits and exponents of ±%d", MaxDigits, MaxExponent)
)

// A Mark is what stands between the whole part of a number and its fraction.
type Mark byte

// The decimal marks. Whichever is not in use may stand between thousands.
const (
	Point Mark = '.'
	Comma Mark = ','
)

// Other returns the comma for the point, and the point for the comma.
func (m Mark) Other() Mark { return Point + Comma - m }

// A Form says which punctuation a number was written with.
type Form struct {
	Marked  bool // it has the decimal mark
	Grouped bool // it has the other mark between thousands
}

// Parse reads a number such as -12, .5, 1.5e-3, 1,234.5 or 1 234.5. It allocates
// only for more than 18 digits.
func Parse(text []byte, mark Mark) (Number, Form, error) {
	var form Form
	negative, rest := cutSign(text)
	var buf [MaxDigits]byte
	whole, rest := cutDigits(rest)
	digits := append(buf[:0], whole...)

	if len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' {
		if gap, size := utf8.DecodeRune(rest); isGap(gap, mark) {
			for prefix := rest[:size]; bytes.HasPrefix(rest, prefix); {
				var group []byte
				group, rest = cutDigits(rest[size:])
				if len(group) != 3 {
					return Number{}, form, ErrSyntax
				}
				digits = append(digits, group...)
			}
			form.Grouped = gap == rune(mark.Other())
		}
	}

	var fraction []byte
	if len(rest) > 0 && Mark(rest[0]) == mark {
		fraction, rest = cutDigits(rest[1:])
		digits = append(digits, fraction...)
		form.Marked = true
	}
	// "1." is a number to Fortran and to C, but "1," is the start of a list.
	if len(digits) == 0 || form.Marked && mark == Comma && len(fraction) == 0 {
		return Number{}, form, ErrSyntax
	}

	exp := 0
	if len(rest) > 0 {
		if rest[0]|0x20 != 'e' || form.Grouped {
			return Number{}, form, ErrSyntax
		}
		e, err := strconv.ParseInt(string(rest[1:]), 10, 16)
		if errors.Is(err, strconv.ErrRange) {
			return Number{}, form, ErrRange
		} else if err != nil {
			return Number{}, form, ErrSyntax
		}
		exp = int(e)
	}
	n, err := fromDigits(negative, digits, exp-len(fraction))
	return n, form, err
}

func cutSign(text []byte) (negative bool, rest []byte) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', text[1:]
	}
	rest, negative = bytes.CutPrefix(text, []byte("\u2212")) // the typographic minus
	return negative, rest
}

func cutDigits(text []byte) (digits, rest []byte) {
	i := 0
	for i < len(text) && text[i]-'0' <= 9 {
		i++
	}
	return text[:i], text[i:]
}

// isGap reports whether r may stand between thousands.
func isGap(r rune, mark Mark) bool {
	switch r {
	case rune(mark.Other()), ' ', '\u00a0', '\u2009', '\u202f', '\'', '\u2019':
		return true
	}
	return false
}

func fromDigits(negative bool, digits []byte, exp int) (Number, error) {
	digits = bytes.TrimLeft(digits, "0")
	significant := bytes.TrimRight(digits, "0")
	exp += len(digits) - len(significant)
	switch {
	case len(significant) == 0:
		return Number{}, nil
	case len(significant) > MaxDigits || max(exp, -exp) > MaxExponent:
		return Number{}, ErrRange
	case len(significant) > 18:
		m, _ := new(big.Int).SetString(string(significant), 10) // they are all digits
		if negative {
			m.Neg(m)
		}
		return New(m, exp), nil
	}
	var m int64
	for _, d := range significant {
		m = 10*m + int64(d-'0')
	}
	if negative {
		m = -m
	}
	return Number{small: m, exp: exp}, nil
}
