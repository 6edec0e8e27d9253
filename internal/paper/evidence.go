package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

// describeCells names the cells that a claim rests on, as cells.csv has them. Subjects that ran under the
// same conditions share a clause.
func describeCells(cells report.Selection) string {
	var conditions []string
	subjects := map[string][]string{}
	for _, s := range cells.Subjects() {
		own := cells.Of(s)
		text := ""
		for _, d := range []*cell.Dimension{cell.N, cell.Degree, cell.Requests} {
			if values := valuesOf(own, d); !slices.Equal(values, []string{d.Default}) {
				text += fmt.Sprintf(", %s = %s", d.Name, strings.Join(values, ", "))
			}
		}
		text = listed(opsOf(own)) + " of %s, at" + strings.TrimPrefix(text, ",")
		if subjects[text] == nil {
			conditions = append(conditions, text)
		}
		subjects[text] = append(subjects[text], s.Scheme+" on "+s.Library())
	}
	for i, text := range conditions {
		conditions[i] = fmt.Sprintf(text, listed(subjects[text]))
	}
	return strings.Join(conditions, "; ")
}

// commandFor returns a command that measures some cells again, on the back ends that another machine has in their place.
func commandFor(cells report.Selection) string {
	if len(cells.Keys) == 0 {
		return ""
	}
	backends := report.Distinct(cells, func(k results.Key) string {
		if cells.Backend(k.Backend).Textbook {
			return catalog.Paper
		}
		return catalog.Auto
	})
	flags := " --scheme " + strings.Join(cells.Schemes(), ",") + " --backend " + strings.Join(backends, ",")
	for _, d := range []*cell.Dimension{cell.N, cell.Degree, cell.Requests} {
		if values := valuesOf(cells, d); !slices.Equal(values, []string{d.Default}) {
			flags += " --" + d.Flag + " " + strings.Join(values, ",")
		}
	}
	if cells.Keys[0].Op == results.Wait {
		return "dcled wait" + flags + " --limit 1s"
	}
	if slices.ContainsFunc(cells.Keys, func(k results.Key) bool { return cells.Value(k, results.Pair).OK() }) {
		flags += " --paired"
	}
	return "dcled bench" + flags + " --op " + strings.Join(opsOf(cells), ",") + " --limit 1s"
}

// valuesOf lists the values in a dimension from the least. A cell that lacks one has the default.
func valuesOf(cells report.Selection, d *cell.Dimension) []string {
	values := report.Distinct(cells, func(k results.Key) string { return cmp.Or(d.Of(k), d.Default) })
	slices.SortFunc(values, d.CompareValues)
	return values
}

// opsOf counts one server's Eval as Eval, which is what measures it.
func opsOf(cells report.Selection) []string {
	return report.Distinct(cells, func(k results.Key) string { return strings.TrimRight(string(k.Op), "0123456789") })
}
