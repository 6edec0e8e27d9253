package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// Text sets the comparison for a terminal: a table for each unit, then the
// benchmarks that are in one file only.
func (c *Comparison) Text() string {
	var blocks []string
	for _, unit := range slices.Concat(noisyUnits, exactUnits) {
		if t := c.table(unit); len(t.Rows) > 0 {
			blocks = append(blocks, t.Text())
		}
	}
	list := func(heading string, names []string) {
		for _, name := range names {
			heading += "\n  " + table.Printable(name)
		}
		if len(names) > 0 {
			blocks = append(blocks, heading+"\n")
		}
	}
	list("Only in the old file, and not judged:", c.OnlyOld)
	list("Only in the new file, and not judged:", c.OnlyNew)
	blocks = append(blocks, fmt.Sprintf("%d figures at a threshold of %v%%: %d worse, %d better, %d not judged.\n",
		len(c.Rows), c.Threshold, len(c.with(Regression)), len(c.with(Improvement)), len(c.with(TooFew))+len(c.with(TooNoisy))))
	return strings.Join(blocks, "\n")
}

// table leaves out the rows of exact units in which nothing changed.
func (c *Comparison) table(unit results.Unit) table.Table {
	// Labels are never split off, and a row is useless without its verdict.
	t := table.Table{Columns: []table.Column{
		table.Label(string(unit)), {Name: "old", Label: true}, {Name: "new", Label: true},
		{Name: "change", Label: true}, {Name: "p", Label: true}, table.Label("verdict"),
	}}
	format := table.Formatter(unit)
	var logs, count float64
	for _, r := range c.Rows {
		if r.Unit != unit || (r.Outcome == Same && math.IsNaN(r.P)) {
			continue
		}
		p := ""
		if !math.IsNaN(r.P) {
			p = fmt.Sprintf("%.3f", r.P)
		}
		name := shortName(r.Name)
		if r.AsRan {
			name, t.Notes = name+" †", []string{"† One file has no quiet time for it, so both times are as they ran, and say less."}
		}
		t.Add(table.Plain(name), table.Summary(r.Old, format), table.Summary(r.New, format),
			change(r.Old.Median, r.New.Median), table.Plain(p), table.Plain(string(r.Outcome)))
		if r.Old.Median > 0 && r.New.Median > 0 {
			logs, count = logs+math.Log(r.New.Median/r.Old.Median), count+1
		}
	}
	if count > 1 && unit == results.NsPerOp {
		t.Add(table.Plain("geomean"), table.Entry{}, table.Entry{}, change(1, math.Exp(logs/count)))
	}
	return t
}

// shortName saves the width of the two keys that all our names have.
var shortName = strings.NewReplacer("/scheme=", "/", "/backend=", "/").Replace

func change(before, after float64) table.Entry {
	switch before {
	case after:
		return table.Plain("0%")
	case 0:
		return table.Plain("from 0")
	}
	return table.Plain(fmt.Sprintf("%+.1f%%", (after/before-1)*100))
}
