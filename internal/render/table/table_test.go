package table

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/results"
)

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{Number(0.012345), "0.0123"}, {Number(4.5), "4.50"}, {Number(99.96), "100"}, {Number(2197), "2200"},
		{Number(21349), "21,300"}, {Count(1234567), "1,234,567"}, {Times(0), "0×"},
		{Duration(999.4), "999 ns"}, {Duration(999.6), "1.00 µs"}, {Duration(191.5906e9), "192 s"},
		{Duration(7200e9), "2.00 h"}, {Duration(7 * 86400e9), "7.00 days"},
		{Bytes(9999), "9999 B"}, {Bytes(1.5e6), "1.50 MB"}, {Short("10.0 µs"), "10 µs"}, {Short("100 s"), "100 s"},
		{Formatter(results.P99)(1e6), "1.00 ms"}, {Formatter(results.ShareBytes)(64), "64 B"},
		{Spread(results.Summary{Median: 100, Lo: 99, Hi: 102.1, Count: 6}), "±3%"},
		{Spread(results.Summary{Median: 100, Lo: 99, Hi: 102.1, Count: 5}), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestTextAndMarkdown(t *testing.T) {
	tab := Table{
		Title:   "T",
		Columns: []Column{Label("name"), {Group: "time", Name: "old"}, {Group: "time", Name: "new"}},
		Notes:   []string{"~ note"},
	}
	tab.Add(Plain("a|<b>\x1b"), Entry{"1 µs", "±1%"}, Plain("2 s"))
	tab.Add(Plain("c"), Plain("10 ms"))
	want := `T
                 time
name         old  new
-----  ---------  ---
a|<b>   1 µs ±1%  2 s
c      10 ms
~ note
`
	if got := tab.Text(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	want = `**T**

| name | time old | time new |
|:--|--:|--:|
| a\|&lt;b&gt; | 1 µs ±1% | 2 s |
| c | 10 ms |  |

\~ note
`
	if got := tab.Markdown(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestWideTablesFitAndLoseNothing(t *testing.T) {
	for columns := range 30 {
		tab := Table{Columns: []Column{Label("n")}, Notes: []string{strings.Repeat("word ", 50)}}
		entries := []Entry{Plain("row")}
		for range columns {
			tab.Columns = append(tab.Columns, Column{Name: "c"})
			entries = append(entries, Entry{"1.23 ms", "±10%"})
		}
		tab.Add(entries...)
		text := tab.Text()
		tooWide := slices.ContainsFunc(strings.Split(text, "\n"), func(s string) bool { return width(s) > Width })
		if tooWide || strings.Count(text, "1.23 ms") != columns || strings.Count(text, "±10%") != columns {
			t.Errorf("%d columns:\n%s", columns, text)
		}
	}
}

func TestEscapeLaTeX(t *testing.T) {
	got := escapeLaTeX("\\input{x} 5% a_b\né中 --n")
	if want := `$\backslash$input$\{$x$\}$ 5\% a\_b é(U+4E2D) -{}-n`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLaTeXFitsAPage(t *testing.T) {
	for _, c := range []struct{ columns, rows, narrow, wide int }{{3, 3, 1, 0}, {9, 3, 0, 1}, {20, 3, 0, 2}, {3, 120, 3, 0}} {
		tab := Table{Columns: Named(slices.Repeat([]string{"Eval"}, c.columns)...)}
		for range c.rows {
			tab.AddPlain(slices.Repeat([]string{"1.23 ms"}, c.columns)...)
		}
		text := tab.LaTeX("tab:a")
		var got []int
		for _, part := range []string{`\begin{table}`, `\begin{table*}`, `\label{tab:a}`, "1.23 ms"} {
			got = append(got, strings.Count(text, part))
		}
		if want := []int{c.narrow, c.wide, 1, c.columns * c.rows}; !slices.Equal(got, want) {
			t.Errorf("%+v: floats, wide floats, labels and values are %v, want %v", c, got, want)
		}
	}
}

func TestCSVHoldsNoFormula(t *testing.T) {
	got, err := csv.NewReader(strings.NewReader(CSV([][]string{{"=1+1", "\t@x", "-a", `a,"b"`, "1e-05"}}))).Read()
	if want := []string{"'=1+1", "'@x", "'-a", `a,"b"`, "1e-05"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}
