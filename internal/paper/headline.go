package paper

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// headline is what a terminal shows at the end of a run: about 40 lines. The first answer is given
// in full and the others in short.
func headline(r report.Selection, screen table.Screen, v view, answers []document.Answer) string {
	first := slices.Concat(screen.Wrap(answers[0].Question, ""), document.Indented(screen, answers[0].Short+" "+answers[0].Text))
	var others []string
	for _, a := range answers[1:] {
		others = append(others, screen.Wrap(a.Question+" "+a.Short, document.Indent)...)
	}
	text := strings.Join(first, "\n") + "\n\n" + screen.Table(headlineTable(r, v)) + "\n"
	if marks := table.MarksNote(text + strings.Join(others, "")); marks != "" {
		others = append(others, screen.Wrap(marks, "")...)
	}
	return text + strings.Join(others, "\n") + "\n"
}

// headlineTable is Table 1 with one cryptosystem, each row above the paper's. In place of the
// ranges it has a note on the widest.
func headlineTable(r report.Selection, v view) table.Table {
	baseline := v.baselines[0]
	t := table.Table{
		Title:   fmt.Sprintf("Table 1 as printed, on %s, with 2S-DCED on %s", libraries(v.schemes), cryptosystem(baseline.Scheme)),
		Columns: []table.Column{table.NumberLabel("n"), {Group: "2S-DCED", Name: "Eval"}, {Group: "2S-DCED", Name: "Dec"}},
	}
	for _, s := range v.schemes {
		for _, name := range []string{"Eval", "Dec", "lead"} {
			t.Columns = append(t.Columns, table.Column{Group: r.Title(family(s.Scheme)), Name: name})
		}
	}
	widest := 0.0
	for _, n := range rowSizes(r, v) {
		measured := []table.Entry{table.Whole(n)}
		paper := []table.Entry{table.Plain("paper")}
		add := func(ours, theirs stats.Value, format func(float64) string) {
			measured = append(measured, table.Plain(table.Marked(ours, format)))
			paper = append(paper, table.Plain(table.Short(table.Figure(theirs, format).Text)))
		}
		for _, s := range append([]report.Subject{baseline}, v.schemes...) {
			for _, op := range table1Ops(s) {
				time := r.Time(s, op, n)
				add(time, published(s.Scheme, op, n), table.Duration)
				if time.Ranged && time.Median > 0 {
					widest = max(widest, time.Hi/time.Median-1, 1-time.Lo/time.Median)
				}
			}
			if s != baseline {
				add(leadOver(r, s, baseline, n, results.PreparedProgram), publishedLead(s.Scheme, n), table.Times)
			}
		}
		t.Add(measured...)
		if slices.Contains(table1Sizes, n) {
			t.Add(paper...)
		}
	}
	note := "The lead is 2S-DCED's Eval over the scheme's. Times leave out Enc and Prepare"
	if widest > 0 {
		note += fmt.Sprintf(", and the widest range among them is ±%.0f%%", math.Ceil(100*widest))
	}
	t.Notes = []string{note + ". The paper's are from an i7-6700."}
	return t
}
