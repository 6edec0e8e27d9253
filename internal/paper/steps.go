package paper

import (
	"fmt"
	"strings"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// listed joins words as a sentence does.
func listed(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

// stepsSection shows how much of the lead comes from our own work on the paper's schemes.
func stepsSection(r report.Selection) document.Section {
	a := document.Section{ID: "steps", Title: "What do grouping and tuning add?", Charts: leadChart(r), Tables: []table.Table{stepsTable(r)}}
	views, n := stepViews(r)
	if n == 0 {
		return a
	}
	var leads []string
	for _, v := range views {
		lead := leadOver(r, v.find(dcled), v.find(joyeLibert), n, results.PreparedProgram)
		leads = append(leads, table.Marked(lead, table.Times)+" "+strings.ToLower(v.title))
	}
	a.Short = fmt.Sprintf("At n = %d, 2S-DCLED leads by %s.", n, listed(leads))
	a.Text = "Grouping by rows gets the same answers from fewer products, and tuning adds our fastest arithmetic. " +
		"The baseline gets neither here, so only the printed formulas can be held against the paper."
	return a
}

// leadChart draws the lead of 2S-DCLED's servers as published, and at each step.
func leadChart(r report.Selection) []*chart.Chart {
	evals := r.Evaluations()
	sizes := onPaperGrid(evals.Of(termByTermView(evals).find(dcled)).Sizes())
	if len(sizes) < 2 {
		return nil
	}
	p := chart.Panel{Title: "2S-DCLED's lead over 2S-DCED", Subtitle: "which is not tuned here: term by term, on Joye-Libert", X: chart.InputsAxis, Y: leadAxis}
	papers := chart.Line("", "the paper's Table 1", sizes, func(n int) stats.Value { return publishedLead(dcled, n) })
	papers.Look = chart.Muted
	p.Series = append(p.Series, papers)
	for _, v := range termByTermViews(evals) {
		p.Series = append(p.Series, chart.Line("step "+v.id, strings.ToLower(v.title), sizes, func(n int) stats.Value {
			return leadOver(r, v.find(dcled), v.find(joyeLibert), n, results.PreparedProgram)
		}))
	}
	return chart.New("lead", "How many times faster 2S-DCLED's servers are than 2S-DCED's.", p)
}

var leadAxis = chart.Axis{Label: "lead, in times as fast"}
