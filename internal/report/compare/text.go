package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// brief is how many rows of a kind are shown, unless all are asked for.
const brief = 10

// Text sets the comparison for a terminal: the summary, what broke, the regressions, and
// then the rest. Unless all is set, it shows only the first few of each other kind.
func (c *Comparison) Text(screen table.Screen, all bool) string {
	blocks := []string{screen.Fold(c.summary())}
	list := func(heading string, items []string) {
		shown := items
		if !all && len(items) > brief {
			shown = append(slices.Clone(items[:brief]), more(len(items)-brief))
		}
		for _, item := range shown {
			heading += "\n  " + table.Printable(ShortName(item))
		}
		if len(items) > 0 {
			blocks = append(blocks, screen.Fold(heading)+"\n")
		}
	}
	section := func(title string, rows []Row, most int) {
		if len(rows) == 0 {
			return
		}
		if all {
			most = len(rows)
		}
		t := rowTable(title, rows[:min(len(rows), most)])
		if len(rows) > most {
			t.Notes = append(t.Notes, more(len(rows)-most))
		}
		blocks = append(blocks, screen.Table(t))
	}
	list("Broken:", c.Failures)
	section("Worse", largestFirst(c.with(Regression)), len(c.Rows))
	section("Not judged", c.with(TooNoisy, TooFew, OneSided), brief)
	section("Better", largestFirst(c.with(Improvement)), brief)
	if same := c.with(Same); all || len(same) <= brief {
		section("Within the threshold", same, brief)
	}
	list("Only in the old file, which is a failure:", c.OnlyOld)
	list("Only in the new file, and not judged:", c.OnlyNew)
	return strings.Join(blocks, "\n")
}

func more(count int) string { return fmt.Sprintf("and %d more, which --all shows", count) }

func (c *Comparison) summary() string {
	text := fmt.Sprintf("%d numbers compared at a threshold of %v%%: %d worse, %d better, %d not judged.\n",
		len(c.Rows), c.Threshold, len(c.with(Regression)), len(c.with(Improvement)), len(c.with(TooFew, TooNoisy, OneSided)))
	if len(c.OnlyOld)+len(c.OnlyNew) > 0 {
		text = fmt.Sprintf("Benchmarks: %d gone, %d new. %s", len(c.OnlyOld), len(c.OnlyNew), text)
	}
	if len(c.Failures) > 0 {
		text = "A run is broken, so this comparison is incomplete.\n" + text
	}
	var logs, count float64
	for _, r := range c.Rows {
		if r.Unit == results.NsPerOp && r.Old.Median > 0 && r.New.Median > 0 {
			logs += math.Log(r.New.Median / r.Old.Median)
			count++
		}
	}
	if count > 1 {
		text += fmt.Sprintf("The geometric mean of the %v times changed by %s.\n", count, change(1, math.Exp(logs/count)).Text)
	}
	return text
}

func largestFirst(rows []Row) []Row {
	size := func(r Row) float64 { return math.Abs(math.Log(r.New.Median / r.Old.Median)) }
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(size(b), size(a)) })
	return rows
}

func rowTable(title string, rows []Row) table.Table {
	// Mark every column as a label. A narrow screen then never splits a row, which is useless without its
	// verdict.
	t := table.Table{Title: title, Columns: []table.Column{
		table.Label("benchmark"), table.Label("unit"), {Name: "old", Label: true}, {Name: "new", Label: true},
		{Name: "change", Label: true}, {Name: "p", Label: true}, table.Label("verdict"),
	}}
	for _, r := range rows {
		name := ShortName(r.Name)
		sides := [2]table.Entry{}
		moved := table.Entry{}
		p := ""
		for i, s := range []results.Summary{r.Old, r.New} {
			if s.Count > 0 {
				sides[i] = table.Summary(s, table.Formatter(r.Unit))
			}
		}
		if r.Outcome != OneSided {
			moved = change(r.Old.Median, r.New.Median)
		}
		if !math.IsNaN(r.P) {
			p = fmt.Sprintf("%.3f", r.P)
		}
		if r.AsRan {
			name += " †"
			t.Notes = []string{"† In one file this benchmark has no time from a quiet core, one that is free of other work. " +
				"So both times include any moments when the core was busy, and are less reliable."}
		}
		t.Add(table.Plain(name), table.Plain(string(r.Unit)), sides[0], sides[1], moved, table.Plain(p), table.Plain(string(r.Outcome)))
	}
	return t
}

// ShortName shortens a name by dropping the keys "scheme" and "backend", which most of dcled's names have.
var ShortName = strings.NewReplacer("/scheme=", "/", "/backend=", "/").Replace

func change(before, after float64) table.Entry {
	switch before {
	case after:
		return table.Plain("0%")
	case 0:
		return table.Plain("from 0")
	}
	return table.Plain(fmt.Sprintf("%+.1f%%", (after/before-1)*100))
}
