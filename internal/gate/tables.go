package gate

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/dcled/internal/report/compare"
	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// Text sets the report for a terminal.
func (r *Report) Text() string { return r.render(table.Table.Text) + r.conclusion() + "\n" }

// Markdown sets the report for a pull request.
func (r *Report) Markdown() string {
	return "### Performance gate: " + r.conclusion() + "\n\n" + r.render(table.Table.Markdown)
}

func (r *Report) conclusion() string {
	if err := r.Err(); err != nil {
		return err.Error()
	}
	return "no regression"
}

func (r *Report) render(set func(table.Table) string) string {
	times := table.Table{
		Title:   "Time of one call",
		Columns: columns("base", "new", "change", "interval", "rounds"),
		Notes: []string{fmt.Sprintf("The change is the median of paired ratios, and a regression is an interval wholly above %v%%. "+
			"A false alarm and a miss each have a chance of at most 5%% a run. Measured in %.0f s.", r.Threshold, r.Elapsed.Seconds())},
	}
	exact := table.Table{Title: "Exact figures that changed", Columns: columns("unit", "base", "new")}
	equal := 0
	for _, row := range r.Rows {
		name := strings.NewReplacer("scheme=", "", "backend=", "").Replace(row.Cell.Name())
		times.AddPlain(name, median(row.times[base], table.Duration), median(row.times[changed], table.Duration),
			percent(row.ratio.Center), interval(row.ratio.Lo, row.ratio.Hi), strconv.Itoa(len(row.ratios)), string(row.Outcome))
		for _, f := range row.figures {
			switch v := f.outcome(); v {
			case compare.Same:
				equal++
			case compare.Regression, compare.Improvement:
				exact.AddPlain(name, string(f.unit), median(f.values[base], full), median(f.values[changed], full), string(v))
			}
		}
	}
	times.Notes = append(times.Notes, fmt.Sprintf("%d exact figures (allocations, share and answer sizes) are unchanged.", equal))
	text := set(times) + "\n"
	if len(exact.Rows) > 0 {
		text += set(exact) + "\n"
	}
	return text
}

// columns are all labels, so that no row is split from its verdict.
func columns(names ...string) []table.Column {
	out := []table.Column{table.Label("cell")}
	for _, name := range names {
		out = append(out, table.Column{Name: name, Label: true})
	}
	return append(out, table.Label("verdict"))
}

func median(values []float64, format func(float64) string) string {
	if len(values) == 0 {
		return ""
	}
	return format(results.Summarize(values).Median)
}

func full(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func percent(ratio float64) string {
	if ratio <= 0 || math.IsInf(ratio, 0) {
		return ""
	}
	return fmt.Sprintf("%+.1f%%", (ratio-1)*100)
}

func interval(lo, hi float64) string {
	if percent(lo) == "" || percent(hi) == "" {
		return ""
	}
	return percent(lo) + " to " + percent(hi)
}
