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
func headline(r report.Selection, screen table.Screen, v view, sections []document.Section) string {
	var others []string
	for _, s := range sections[1:] {
		if s.Short != "" {
			others = append(others, screen.Wrap(s.Title+" "+s.Short, document.Indent)...)
		}
	}
	text := strings.Join(sections[0].AnswerLines(screen), "\n") + "\n\n" + screen.Table(headlineTable(r, v)) + "\n"
	if marks := table.MarksNote(text + strings.Join(others, "")); marks != "" {
		others = append(others, screen.Wrap(marks, "")...)
	}
	return text + strings.Join(others, "\n") + "\n"
}

// backendsHeadline is the one screen of the profile backends.
func backendsHeadline(screen table.Screen, s document.Section) string {
	t := withoutRanges(s.Tables[0])
	t.Notes = append(slices.Clone(t.Notes), "The report and its plot have the ranges.")
	lines := s.AnswerLines(screen)
	for _, finding := range s.Findings {
		lines = append(lines, screen.Wrap(finding, document.Indent)...)
	}
	text := strings.Join(lines, "\n") + "\n\n" + screen.Table(t)
	if marks := table.MarksNote(text); marks != "" {
		text += strings.Join(screen.Wrap(marks, ""), "\n") + "\n"
	}
	return text
}

func withoutRanges(t table.Table) table.Table {
	t.Rows = slices.Clone(t.Rows)
	for j := range t.Rows {
		t.Rows[j].Entries = slices.Clone(t.Rows[j].Entries)
		for i := range t.Rows[j].Entries {
			t.Rows[j].Entries[i].Note = ""
		}
	}
	return t
}

// headlineTable has a note on the widest range in place of the ranges.
func headlineTable(r report.Selection, v view) table.Table {
	t := withoutRanges(shortTable1(r, v))
	widest := 0.0
	for _, n := range rowSizes(r, v) {
		for _, s := range append([]report.Subject{v.baselines[0]}, v.schemes...) {
			for _, op := range table1Ops(s) {
				if time := r.Time(s, op, n); time.Ranged && time.Median > 0 {
					widest = max(widest, time.Hi/time.Median-1, 1-time.Lo/time.Median)
				}
			}
		}
	}
	note := "The lead is 2S-DCED's Eval over the scheme's. Times leave out Enc and Prepare"
	if widest > 0 {
		note += fmt.Sprintf(", and the widest range among them is ±%.0f%%", math.Ceil(100*widest))
	}
	t.Notes = []string{note + ". The paper's are from an i7-6700."}
	return t
}

// shortTable1 is Table 1 with one cryptosystem, each row above the paper's.
func shortTable1(r report.Selection, v view) table.Table {
	baseline := v.baselines[0]
	t := table.Table{
		Title:   fmt.Sprintf("Our Table 1: the formulas %s, on %s; 2S-DCED on %s", strings.ToLower(v.title), libraries(v.schemes), cryptosystem(baseline.Scheme)),
		Columns: []table.Column{table.NumberLabel("n"), {Group: "2S-DCED", Name: "Eval"}, {Group: "2S-DCED", Name: "Dec"}},
	}
	for _, s := range v.schemes {
		for _, name := range []string{"Eval", "Dec", "lead"} {
			t.Columns = append(t.Columns, table.Column{Group: r.Title(family(s.Scheme)), Name: name})
		}
	}
	for _, n := range rowSizes(r, v) {
		measured := []table.Entry{table.Whole(n)}
		paper := []table.Entry{table.Plain("paper")}
		add := func(ours table.Entry, theirs stats.Value, format func(float64) string) {
			measured = append(measured, ours)
			paper = append(paper, table.Plain(table.Short(table.Figure(theirs, format).Text)))
		}
		for _, s := range append([]report.Subject{baseline}, v.schemes...) {
			for _, op := range table1Ops(s) {
				add(r.Show(s.Key(op, n), results.NsPerOp), published(s.Scheme, op, n), table.Duration)
			}
			if s != baseline {
				add(leadEntry(r, s, baseline, n, results.PreparedProgram), publishedLead(s.Scheme, n), table.Times)
			}
		}
		t.Rows = append(t.Rows, table.Row{Entries: measured, Break: true})
		if slices.Contains(table1Sizes, n) {
			t.Rows = append(t.Rows, table.Row{Entries: paper, Aside: true})
		}
	}
	return t
}
