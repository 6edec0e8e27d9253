package table

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestAnyTableFitsAndLosesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var once []string // words that must appear
		words := func(most int) string {
			first := len(once)
			for range rapid.IntRange(0, most).Draw(t, "words") {
				once = append(once, fmt.Sprintf("<%d%s>", len(once), strings.Repeat("µ", rapid.IntRange(0, 15).Draw(t, "length"))))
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
				entries = append(entries, Entry{words(3), words(1)})
			}
			tab.Add(entries...)
		}
		screen := Screen(rapid.IntRange(30, 150).Draw(t, "screen"))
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
	for _, c := range []struct {
		screen Screen
		table  Table
		want   string
	}{
		{30, names, "cell\n        old  verdict\n  ---------  -------\nEval/dcled/u128/n=10\n   1 µs ±1%  ok\nDec\n  20 ms      worse\n"},
		{19, names, "cell\n    old  verdict\n  -----  -------\nEval/dcled/u128/\n  n=10\n   1 µs  ok\n    ±1%\nDec\n  20 ms  worse\n"},
		{15, names, "cell:\nEval/dcled/\n  u128/n=10\n  old: 1 µs ±1%\n  verdict: ok\ncell: Dec\n  old: 20 ms\n  verdict:\n    worse\n"},
		{32, sentences, "name  what\n----  ----------------------\na     a sentence that is too\n        long for one line\n"},
	} {
		if got := c.screen.Table(c.table); got != c.want {
			t.Errorf("at %d columns got\n%swant\n%s", c.screen, got, c.want)
		}
	}
}

func TestAligner(t *testing.T) {
	const text = "term\testimate\terror\nage\t0.123456789\t0.987654321\n\ny\tglucose\nscheme\tvdcled on u128, verified\n"
	const plain = "term  estimate     error\nage   0.123456789  0.987654321\n\ny       glucose\nscheme  vdcled on u128, verified\n"
	for screen, want := range map[Screen]string{
		Pipe: plain, 80: plain,
		26: "term     estimate\n----  -----------\nage   0.123456789\n\nterm        error\n----  -----------\nage   0.987654321\n\n" +
			"y       glucose\nscheme\n  vdcled on u128, verified\n",
	} {
		var got strings.Builder
		w := screen.Aligner(&got)
		if _, err := io.WriteString(w, text); err != nil || w.Flush() != nil || got.String() != want {
			t.Errorf("at %d columns got %v and\n%swant\n%s", screen, err, &got, want)
		}
	}
}
