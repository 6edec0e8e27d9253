package report

import (
	"slices"
	"strings"
	"testing"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/results"
)

// textOf returns the sentences and the tables of one section, or of all if the ID is empty.
func textOf(d *document.Document, id string) (text string) {
	for _, s := range d.Sections {
		if id != "" && s.ID != id {
			continue
		}
		text += s.Short + " " + s.Text + "\n" + strings.Join(s.Findings, "\n") + "\n" + document.Markdown(s.Tables)
		for _, c := range s.Charts {
			for _, p := range c.Panels {
				text += p.Y.Label + "\n"
			}
		}
	}
	return text
}

func wantAll(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

// twoByThree has two schemes on three back ends.
func twoByThree(t *testing.T, header string) *document.Document {
	return general(runOf(t, header,
		eval("a", "gmp", 1, " 800"), eval("a", "u128", 1, " 200"), eval("a", "z", 1, " 100"),
		eval("b", "gmp", 1, " 900"), eval("b", "u128", 1, " 450"), eval("b", "z", 1, " 90")))
}

func TestByBackEndComparesTheBackEndsOfEachScheme(t *testing.T) {
	for _, header := range []string{"", "against: b"} {
		d := twoByThree(t, header)
		wantAll(t, textOf(d, "by-backend"), "| a | 800 ns ±2% | 0.250× ±5% | 0.125× ±5% |", "| b | 900 ns ±2% | 0.500× ±5% | 0.100× ±5% |")
	}
	// The ratios between the schemes are still there, on every back end.
	wantAll(t, textOf(twoByThree(t, ""), "by-scheme"), "| b | u128 | 450 ns ±2% | 200 ns ±2% | 2.25×", "| b | z | 90.0 ns ±2% | 100 ns ±2% | 0.900×")
}

func TestABackEndWithoutRivalsIsNoReference(t *testing.T) {
	d := general(runOf(t, "", eval("a", "own", 1, " 10"), eval("b", "x", 1, " 200"), eval("b", "y", 1, " 100")))
	wantAll(t, textOf(d, "by-backend"), "time over that of x", "0.500×")
}

func TestAgainstHoldsInEverySection(t *testing.T) {
	d := twoByThree(t, "against: u128")
	wantAll(t, textOf(d, "by-backend"), "| a | gmp | 800 ns ±2% | 200 ns ±2% | 4.00×", "| b | gmp | 900 ns ±2% | 450 ns ±2% | 2.00×")
	if text := textOf(d, ""); strings.Contains(text, "of gmp") {
		t.Errorf("a ratio refers to gmp in\n%s", text)
	}

	const wait = "Wait/scheme=a/backend=x/n=1/t=10/workers=1"
	lines := []string{wait + " 100", wait + "/transport=grpc 400", wait + "/program=new 200"}
	wantAll(t, textOf(general(runOf(t, "against: grpc", lines...)), "servers"), "reference (grpc)", "0.250×")
	wantAll(t, textOf(general(runOf(t, "against: new", lines...)), "first"), "reference (new program)", "0.500×")
}

// The least busy moments of y look ten times as fast as x, but over all moments y took twice as long.
func TestARatioStandsBesideTheTimesThatItDivides(t *testing.T) {
	busy := func(lines ...string) *results.File {
		f := runOf(t, withFields, lines...)
		for _, s := range f.Samples {
			if s.Values[results.NsPerOp] == 10 {
				s.Values[results.AsRan] = 200
				s.Values[results.QuietSlices] = 0
			}
		}
		return f
	}
	d := general(busy(eval("a", "x", 1, " 100"), eval("a", "y", 1, " 10"), eval("a", "x", 2, " 300"), eval("a", "y", 2, " 10")))
	const why = "disagree on which is faster"
	wantAll(t, textOf(d, "by-backend"), "| a | y | ran 200 ns† ±16% | 300 ns† ±16% | 0.667×†")
	wantAll(t, textOf(d, "by-n"), "(ran 200 ns / 300 ns) |", why)

	d = general(busy(eval("a", "x", 1, " 100"), eval("a", "y", 1, " 10")))
	wantAll(t, textOf(d, "by-backend"), "| a | y | 10.0 ns† ±51% | 100 ns ±2% |\n", why)
	wantAll(t, textOf(d, "backends"), "too busy to tell which has the fastest Eval.")
	if text := textOf(d, ""); strings.Contains(text, "2.00×") || strings.Contains(text, "x is the fastest") {
		t.Errorf("x wins at n = 1 in\n%s", text)
	}

	d = general(busy(eval("a", "x", 1, " 800"), eval("a", "y", 1, " 10")))
	wantAll(t, textOf(d, "backends"), "ahead of x by 4.00×† (ran 800 ns / 200 ns).")

	d = general(busy(eval("a", "x", 1, " 300"), eval("a", "x", 1, "/program=new 10")))
	wantAll(t, textOf(d, "first"), "| ran 200 ns† ±16% | 300 ns† ±16% | 0.667×†")

	d = general(busy(eval("a", "x", 1, " 100"), eval("a", "x", 1, "/estimated=true 10")))
	wantAll(t, textOf(d, "method"), `ran \~200 ns† ±16% | 100 ns† ±16% | +100.0%†`)

	d = SideBySide([]Source{{File: busy(eval("a", "x", 1, " 100"))}, {File: busy(eval("a", "x", 1, " 10"))}})
	wantAll(t, textOf(d, "cells"), "2.00×† ±34% (ran 200 ns / 100 ns)")
}

func TestASchemeHasOnePlaceInEveryPanel(t *testing.T) {
	f := runOf(t, "", eval("a", "x", 1, " 20"), eval("b", "x", 1, " 10"), "Dec/scheme=a/backend=x/n=1 5")
	panels := Select(f).SchemeSection(nil).Charts[0].Panels
	dec := panels[1].Series[0]
	if !slices.Equal(panels[1].Categories, []string{"b", "a"}) || dec.Name != "a" || dec.Points[0].X != 2 {
		t.Errorf("Dec has %s at %v among %v, want a at 2 among [b a]", dec.Name, dec.Points[0].X, panels[1].Categories)
	}
}

func TestATableWithoutRatiosPromisesNone(t *testing.T) {
	const wait = "Wait/scheme=b/backend=x/n=1/workers=1/t="
	text := textOf(general(runOf(t, "against: a", eval("a", "x", 1, " 10"), eval("b", "x", 1, " 20"), wait+"1 100", wait+"2 200")), "by-t")
	if strings.Contains(text, "time over that of") || !strings.Contains(text, "There are no ratios") {
		t.Errorf("got\n%s", text)
	}
}
