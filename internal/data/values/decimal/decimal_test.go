package decimal

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/internal/seeded"
)

func parse(t *testing.T, text string) Number {
	t.Helper()
	n, _, err := Parse([]byte(text), Point)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return n
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "-0.00": "0", "+7": "7", "0411": "411", ".5": "0.5", "5.": "5", "1200": "1200", "\u22123.50": "-3.5",
		"1.5e3": "1500", "-0.358E-01": "-0.0358", "1e+02": "100", "0e999": "0",
		"1,234.5": "1234.5", "1 234 567": "1234567", "1\u00a0234": "1234", "12'345.6": "12345.6",
		"9223372036854775807": "9223372036854775807", "-9223372036854775809": "-9223372036854775809",
		"0.1000000000000000055511151231257827": "0.1000000000000000055511151231257827",
	} {
		if got := parse(t, text).String(); got != want {
			t.Errorf("%q is %s, want %s", text, got, want)
		}
		swapped := strings.NewReplacer(".", ",", ",", ".").Replace(text)
		if n, _, err := Parse([]byte(swapped), Comma); text != "5." && (err != nil || n.String() != want) {
			t.Errorf("%q is %s, %v; want %s", swapped, n, err, want)
		}
	}
	for want, texts := range map[error][]string{
		ErrSyntax: {"", "-", ".", "e5", "1e", "1e1.5", "1e1_0", "--1", "1-", "(1)", "1.2.3", "1,23", "1,2345", "0,123", "1234,567",
			"1,234 567", "1,234e2", "1 2", "0x10", "1_000", "inf", "5%", "\uff11"},
		ErrRange: {"1e401", "1e-401", "1e99999999999999999999", strings.Repeat("1", MaxDigits+1)},
	} {
		for _, text := range texts {
			if n, _, err := Parse([]byte(text), Point); !errors.Is(err, want) {
				t.Errorf("%q is %s, %v; want %v", text, n, err, want)
			}
		}
	}
}

func TestParseDoesNotAllocate(t *testing.T) {
	for _, text := range [][]byte{[]byte("-1234.5678"), []byte("1.5e-3")} {
		if n := testing.AllocsPerRun(10, func() { _, _, _ = Parse(text, Point) }); n != 0 {
			t.Errorf("%s: %v allocations", text, n)
		}
	}
}

// A column's fixed point holds what math/big reads from the same texts, also after rounding.
func TestColumn(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		texts := rapid.SliceOf(rapid.StringMatching(`-?[0-9]{1,25}(\.[0-9]{1,25})?(e-?[0-9]{1,2})?`)).Draw(t, "texts")
		decimals := rapid.IntRange(0, 30).Draw(t, "decimals")
		var c Column
		for _, text := range texts {
			n, _, err := Parse([]byte(text), Point)
			if err != nil {
				t.Fatal(err)
			}
			c.Append(n)
		}
		r := c.Range()
		coarse := r.Round(decimals)
		for i, text := range texts {
			want, _ := new(big.Rat).SetString(text)
			if x := c.At(i).Scaled(new(big.Int), r.Exp); Rat(x, r.Exp).Cmp(want) != 0 || x.CmpAbs(r.Max) > 0 {
				t.Fatalf("%s is %v in %v", text, x, r)
			}
			if x := c.At(i).Round(decimals).Scaled(new(big.Int), coarse.Exp); x.CmpAbs(coarse.Max) > 0 {
				t.Fatalf("%s rounds to %v, outside %v", text, x, coarse)
			}
		}
	})
}

func TestRound(t *testing.T) {
	for text, want := range map[string]string{
		"0.25": "0.2", "0.35": "0.4", "-0.25": "-0.2", "-0.35": "-0.4", "0.251": "0.3", "9.99": "10", "-0.04": "0", "120": "120",
	} {
		if got := parse(t, text).Round(1).String(); got != want {
			t.Errorf("%s rounds to %s, want %s", text, got, want)
		}
	}
}

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		format     func(*big.Rat) string
		text, want string
	}{
		{Format, "-5/4", "-1.25"},
		{Format, "1/1099511627776", "0.0000000000009094947017729282379150390625"},
		{Format, "2/3", "0.666666666666666666667"},
		{Format, "-1/3000", "-0.000333333333333333333333"},
		{Format, "70/3", "23.3333333333333333333"},
		{Format, "10000000000000000000000000/3", "3333333333333333333333333"},
		{Sqrt, "0", "0"},
		{Sqrt, "1/100", "0.1"},
		{Sqrt, "1/9", "0.333333333333333333333"},
		{Sqrt, "2", "1.41421356237309504880"},
		{Sqrt, "2e-10", "0.0000141421356237309504880"},
	} {
		x, _ := new(big.Rat).SetString(c.text)
		if got := c.format(x); got != c.want {
			t.Errorf("%s gives %s, want %s", c.text, got, c.want)
		}
	}
}
