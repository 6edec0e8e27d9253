package table

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/internal/seeded"
)

func TestAnyTableFitsAndLosesNothing(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		var once []string // words that must appear
		words := func(most int) string {
			first := len(once)
			for range rapid.IntRange(0, most).Draw(t, "words") {
				once = append(once, fmt.Sprintf("<%d%s>", len(once), strings.Repeat(rapid.SampledFrom([]string{"µ", "-", "温"}).Draw(t, "letter"), rapid.IntRange(0, 7).Draw(t, "length"))))
			}
			return strings.Join(once[first:], " ")
		}
		tab, labels := Table{Title: words(9), Notes: []string{words(9)}}, rapid.IntRange(0, 8).Draw(t, "labels")
		for i := range rapid.IntRange(1, 8).Draw(t, "columns") {
			tab.Columns = append(tab.Columns, Column{
				Group: rapid.SampledFrom([]string{"", "a group"}).Draw(t, "group"), Name: "name", Label: i < labels, Left: rapid.Bool().Draw(t, "left"),
			})
		}
		for range rapid.IntRange(0, 3).Draw(t, "rows") {
			var entries []Entry
			for range rapid.IntRange(0, len(tab.Columns)).Draw(t, "entries") {
				entries = append(entries, Entry{words(map[bool]int{true: 4, false: 1}[tab.Columns[len(entries)].Left]), words(1)})
			}
			tab.Add(entries...)
		}
		screen := Screen(rapid.IntRange(60, 150).Draw(t, "screen"))
		text := screen.Table(tab)
		for line := range strings.SplitSeq(text, "\n") {
			if width(line) > int(screen) {
				t.Fatalf("too wide:\n%s", text)
			}
		}
		for _, word := range once {
			if !strings.Contains(text, word) {
				t.Fatalf("%s is lost:\n%s", word, text)
			}
		}
	})
}

func TestNarrowLayouts(t *testing.T) {
	names := Table{Columns: []Column{Label("cell"), {Name: "old", Label: true}, Label("verdict")}}
	names.Add(Plain("Eval/dcled/u128/n=10"), Entry{"1 µs", "±1%"}, Plain("ok"))
	names.Add(Plain("Dec"), Plain("20 ms"), Plain("worse"))
	sentences := Table{Columns: []Column{Label("name"), Label("what")}}
	sentences.AddPlain("a", "a sentence that is too long for one line")
	groups := Table{Columns: []Column{Label("n"), {Name: "a"}, {Group: "g", Name: "b"}, {Group: "g", Name: "c"}}}
	groups.AddPlain("1", "-1e-9", "-2e-9", "-3e-9")
	for _, c := range []struct {
		screen Screen
		table  Table
		want   string
	}{
		{39, names, "cell                    old  verdict\n--------------------  -----  -------\nEval/dcled/u128/n=10   1 µs  ok\n                        ±1%\nDec                   20 ms  worse\n"},
		{30, names, "cell\n        old  verdict\n  ---------  -------\nEval/dcled/u128/n=10\n   1 µs ±1%  ok\nDec\n  20 ms      worse\n"},
		{32, sentences, "name  what\n----  ----------------------\na     a sentence that is too\n        long for one line\n"},
		{20, groups, "n      a\n-  -----\n1  -1e-9\n\n              g\nn      b      c\n-  -----  -----\n1  -2e-9  -3e-9\n"},
	} {
		if got := c.screen.Table(c.table); got != c.want {
			t.Errorf("at %d columns got\n%swant\n%s", c.screen, got, c.want)
		}
	}
}

func TestChineseTextAligns(t *testing.T) {
	tab := Table{Columns: []Column{Label("名称"), {Name: "值"}}}
	tab.AddPlain("平均气温", "1.5")
	tab.AddPlain("age", "20")
	if got, want := tab.Text(), "名称       值\n--------  ---\n平均气温  1.5\nage        20\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got, want := Pipe.Align([][]string{{"平均气温", "1.5"}, {"age", "20"}}), "平均气温  1.5\nage       20\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestAlign(t *testing.T) {
	rows := [][]string{{"term", "estimate", "error"}, {"age", "0.123456789", "0.987654321"}}
	const plain = "term  estimate     error\nage   0.123456789  0.987654321\n"
	for screen, want := range map[Screen]string{
		Pipe: plain, 80: plain,
		26: "term     estimate\n----  -----------\nage   0.123456789\n\nterm        error\n----  -----------\nage   0.987654321\n",
	} {
		if got := screen.Align(rows); got != want {
			t.Errorf("at %d columns got\n%swant\n%s", screen, got, want)
		}
	}
}

func TestEveryBlockHoldsAllLabels(t *testing.T) {
	tab := Table{Columns: append([]Column{Label("operation"), Label("back end"), Label("conditions"), NumberLabel("n")}, Named("a", "b", "c")...)}
	tab.Add(Plain("Enc"), Plain("gmp"), Plain("prepared"), Plain("77"),
		Entry{"1.40×", "(ran 19.8 ms / 12.2 ms)"}, Entry{"2.50×", "±3% (ran 5.0 ms / 2.0 ms)"}, Entry{"3.60×", "±4%"})
	for screen := Screen(30); screen <= 100; screen++ {
		text := screen.Table(tab)
		if !screen.Fits(strings.Split(text, "\n")) || strings.Count(text, "×") != 3 {
			t.Errorf("at %d columns it is too wide, or lacks a figure:\n%s", screen, text)
		}
		for block := range strings.SplitSeq(text, "\n\n") {
			for _, want := range []string{"operation", "Enc", "gmp", "prepared", "77", "×"} {
				if !strings.Contains(block, want) {
					t.Errorf("at %d columns a block lacks %s:\n%s", screen, want, text)
				}
			}
		}
	}
	wantLine := "\nEnc, gmp, prepared, 77\n"
	if text := Screen(30).Table(tab); !strings.Contains(text, wantLine) {
		t.Errorf("no %q in\n%s", wantLine, text)
	}
}
