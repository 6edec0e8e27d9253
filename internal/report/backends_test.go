package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/results"
)

const withFields = `scheme-dcled: servers=2 verifiable=false max-degree=2 assumption="PRF" messages="128-bit prime"
scheme-vdcled: servers=2 verifiable=true max-degree=2 assumption="PRF" messages="128-bit prime"
backend-x: modulus=340282366920938463463374607431768211297
backend-y: modulus=340282366920938463463374607431768211297
backend-z: modulus=340282366920938463463374607431768211297
backend-small: modulus=65537 rank=200
`

func TestTheRankingSaysWhoLeads(t *testing.T) {
	x, y := eval("dcled", "x", 1, " 400"), eval("dcled", "y", 1, " 100")
	for _, c := range []struct {
		against, want string
		lines         []string
	}{
		{"", "At the default prime, y has the fastest Eval, ahead of x by 4.00×. \n", []string{x, y}},
		{"", "y and z have the fastest Eval, and are too close to tell apart.", []string{x, y, eval("dcled", "z", 1, " 101")}},
		{"x", "ahead of x by 4.00×", []string{x, y, eval("dcled", "z", 1, " 200")}},
		{
			"", "Across the primes, small has the fastest Eval, ahead of y by 2.00×. The messages differ in size: 17 bits (small), 128 bits (y).",
			[]string{x, y, eval("dcled", "small", 1, " 50")},
		},
		{
			"", "At p = 2^16+1, x at 2^16+1 has the fastest Eval, ahead of small by 5.00×.",
			[]string{x, y, eval("dcled", "small", 1, " 50"), eval("dcled", "x", 1, "/prime=65537 10")},
		},
		{"", "| small | 17 | 2^-15 |", []string{"Wait/scheme=dcled/backend=small/n=1/t=10/workers=1 100"}},
	} {
		wantAll(t, textOf(general(runOf(t, withFields+"against: "+c.against, c.lines...)), "backends"), c.want)
	}
}

func TestBarsAreRankedWithinTheirLeagues(t *testing.T) {
	s := Select(runOf(t, withFields,
		eval("dcled", "x", 1, " 400"), eval("dcled", "y", 1, " 100"), eval("dcled", "small", 1, " 50"),
		eval("vdcled", "x", 1, " 500"), eval("vdcled", "y", 1, " 600"), eval("vdcled", "small", 1, " 70"),
		"Enc/scheme=dcled/backend=x/n=1 5", // it has no rival
		"Dec/scheme=dcled/backend=x/n=1 5", "Dec/scheme=dcled/backend=small/n=1 5")).BackendSection()
	for i, want := range [][]string{{"y (128)", "x (128)", "", "small (17)"}, {"x (128)", "", "small (17)"}, {"x (2^-127)", "y (2^-127)", "", "small (2^-15)"}} {
		if got := s.Charts[0].Panels[i].Categories; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestWhatBoundsALeader(t *testing.T) {
	for reading, want := range map[int]string{
		400: "On y, memory bounds Eval: just reading the program would take 80% of its time, and a product takes 3.00 cycles.",
		100: "On y, the multiplier bounds Eval: just reading the program would take 20% of its time",
	} {
		d := general(runOf(t, withFields, eval("dcled", "x", 1, " 4000"), eval("dcled", "y", 1, " 1000"),
			fmt.Sprintf("MatVec/backend=y/n=1 500 products 8000 step-B %d read-ns 3000 clock-MHz 500", reading),
			"Masks/backend=y/n=1 90", "Enc/scheme=dcled/backend=y/n=1 100", "Dec/scheme=dcled/backend=y/n=1 900"))
		wantAll(t, textOf(d, "backends"), want, "The PRF takes 90% of Enc and 5% of Dec, and so bounds Enc.")
		wantAll(t, textOf(d, "parts"), fmt.Sprintf("| 3.00 | 16.0 GB/s | %d.0 GB/s |", 8000/reading))
	}
}

func TestOnlyThePapersSchemesAreSaidToBeBound(t *testing.T) {
	for _, c := range []struct{ scheme, more, want string }{
		{"vdcled", "/prime=65537", "On y at 2^16+1, memory bounds Eval"},
		{"fetch", "", ""}, // its server never reads the program
		{"dcled", "/threads=2", ""},
	} {
		text := textOf(general(runOf(t, withFields, eval(c.scheme, "x", 1, c.more+" 4000"), eval(c.scheme, "y", 1, c.more+" 1000"),
			"MatVec/backend=y/n=1"+c.more+" 500 products 8000 step-B 400 read-ns 3000 clock-MHz 500")), "backends")
		if !strings.Contains(text, c.want) || c.want == "" && strings.Contains(text, "bounds") {
			t.Errorf("%+v: got\n%s", c, text)
		}
	}
}

func TestPrimesAreRivalsWhicheverBackEndAutoChose(t *testing.T) {
	d := general(runOf(t, withFields, eval("dcled", "x", 1, " 400"), eval("dcled", "small", 1, " 100"), eval("dcled", "x", 1, "/prime=2305843009213693951 200")))
	text := textOf(d, "by-prime")
	wantAll(t, text, "p = 2^16+1 is the fastest", "p = 2^128-159", "p = 2^61-1")
	if strings.Contains(text, "2305843009213693951") {
		t.Errorf("a prime is in decimal in\n%s", text)
	}
}

func TestASmallerFieldIsNotTheFastestForItsRank(t *testing.T) {
	r := Select(runOf(t, withFields, eval("dcled", "small", 1, " 50"), eval("dcled", "x", 1, " 400")))
	if got, _ := r.Fastest("dcled"); got.Key(results.Eval, 1).Backend != "x" {
		t.Errorf("got %v", got)
	}
}

func TestWhichSchemesOfTheCatalogueHaveTags(t *testing.T) {
	for name, want := range map[string]bool{"vdcled": true, "voneshare": true, "dcled": false, "vshamir": false, "fetch": false} {
		facts, err := cell.Facts(catalog.Builtin(), catalog.Config{Scheme: name})
		r := Select(&results.File{Header: results.Header{Schemes: []results.Scheme{facts}}})
		if got := r.hasTags(name); err != nil || got != want {
			t.Errorf("%s: got %t, %v", name, got, err)
		}
	}
}
