package paper

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// rowSizes lists the n of a view of Table 1.
func rowSizes(r report.Selection, v view) []int { return r.Evaluations().Of(v.schemes...).Sizes() }

// table1Ops lists a subject's columns in Table 1.
func table1Ops(s report.Subject) []results.Op {
	if s.Scheme == plain {
		return []results.Op{results.Eval}
	}
	return []results.Op{results.Eval, results.Dec}
}

// table1Files returns Table 1 in three formats, if the run has it. It comes once for each view and cryptosystem.
func table1Files(r report.Selection, d *document.Document) []document.File {
	var fragments []document.Fragment
	var tables []table.Table
	for _, v := range allViews(r.Evaluations()) {
		for _, baseline := range v.baselines {
			t := table1View(r, v, baseline)
			fragments = append(fragments, document.Fragment{Name: "table1 " + v.title + " " + cryptosystem(baseline.Scheme), Table: t})
			if note := table.MarksNote(t.Texts()); note != "" { // each may be pasted on its own
				t.Notes = slices.Concat(t.Notes, []string{note})
			}
			tables = append(tables, t)
		}
	}
	if len(tables) == 0 {
		return nil
	}
	tables[0].Notes = slices.Concat(tables[0].Notes, []string{r.HowToRead(), d.Intro})
	files := []document.File{
		{Name: "table1.md", Content: document.Markdown(tables)},
		{Name: "table1.csv", Content: table.CSV(table1Records(r))},
	}
	return append(files, d.LaTeX("table1.tex", fragments)...)
}

// table1View has the columns of the paper's Table 1, in its order.
func table1View(r report.Selection, v view, baseline report.Subject) table.Table {
	t := table.Table{
		Title:   "Running times, " + strings.ToLower(v.title) + ", with 2S-DCED on " + cryptosystem(baseline.Scheme),
		Columns: []table.Column{table.NumberLabel("n"), {Group: "terms of f", Name: "quadratic"}, {Group: "terms of f", Name: "linear"}},
		Notes:   []string{"The schemes ran " + v.libraries() + ". A speed-up is 2S-DCED's Eval divided by the scheme's."},
	}
	subjects := append([]report.Subject{baseline}, v.schemes...)
	titles := []string{"2S-DCED"}
	for _, s := range v.schemes {
		titles = append(titles, r.Title(family(s.Scheme)))
	}
	for _, title := range titles {
		t.Columns = append(t.Columns, table.Column{Group: title, Name: "Eval"}, table.Column{Group: title, Name: "Dec"})
	}
	for _, title := range titles[1:] {
		t.Columns = append(t.Columns, table.Column{Group: "server speed-up", Name: title})
	}
	for _, n := range rowSizes(r, v) {
		measured := []table.Entry{table.Whole(n), table.Whole(n * (n + 1) / 2), table.Whole(n)}
		paper := []table.Entry{table.Plain("paper"), {}, {}}
		add := func(ours table.Entry, theirs stats.Value, format func(float64) string) {
			measured = append(measured, ours)
			paper = append(paper, table.Plain(table.Short(table.Figure(theirs, format).Text)))
		}
		for _, s := range subjects {
			for _, op := range table1Ops(s) {
				add(report.Figure(r.Time(s, op, n), table.Duration), published(s.Scheme, op, n), table.Duration)
			}
		}
		for i, s := range v.schemes {
			lead := leadEntry(r, s, baseline, n, results.PreparedProgram)
			// A remark in parentheses would make the table wider than a page, so it goes below.
			if reach, remark, ok := strings.Cut(lead.Note, "("); ok {
				lead.Note = strings.TrimSpace(reach)
				t.Notes = append(t.Notes, fmt.Sprintf("%s at n = %d: %s.", titles[i+1], n, strings.TrimSuffix(remark, ")")))
			}
			add(lead, publishedLead(s.Scheme, n), table.Times)
		}
		t.Rows = append(t.Rows, table.Row{Entries: measured, Break: true})
		if slices.Contains(table1Sizes, n) && v.id != tunedID {
			t.Rows = append(t.Rows, table.Row{Entries: paper, Aside: true})
		}
	}
	if slices.ContainsFunc(t.Rows, func(row table.Row) bool { return row.Aside }) {
		t.Notes = append(t.Notes, "The rows in italics are Chen and Zhang's, from an i7-6700. They give one set of times for 2S-DCED.")
	}
	return t
}

// stepViews returns the views that lead from the printed formulas to our fastest code, and the largest n that all have.
func stepViews(r report.Selection) ([]view, int) {
	evals := r.Evaluations()
	views := termByTermViews(evals)
	var subjects []report.Subject
	for _, v := range views {
		subjects = append(subjects, v.find(dcled), v.find(joyeLibert))
	}
	if len(views) < 2 {
		return nil, 0
	}
	return views, largestShared(evals, subjects...)
}

func stepsTable(r report.Selection) table.Table {
	views, n := stepViews(r)
	t := table.Table{
		Title:   "What each step gains, at n = " + strconv.Itoa(n),
		Columns: []table.Column{table.Label("step"), table.Label("back end")},
		Notes:   []string{"The lead is over 2S-DCED on Joye-Libert, which stays term by term at every step."},
	}
	for _, title := range paperTitles {
		t.Columns = append(t.Columns, table.Column{Group: title, Name: "Eval"}, table.Column{Group: title, Name: "lead"}, table.Column{Group: title, Name: "Dec"})
	}
	if n == 0 {
		return t
	}
	for _, v := range views {
		row := []table.Entry{table.Plain(v.title), table.Plain(libraries(v.schemes))}
		for _, scheme := range paperSchemes {
			s := v.find(scheme)
			row = append(row,
				report.Figure(r.Time(s, results.Eval, n), table.Duration),
				leadEntry(r, s, v.find(joyeLibert), n, results.PreparedProgram),
				report.Figure(r.Time(s, results.Dec, n), table.Duration))
		}
		t.Add(row...)
	}
	return t
}

// table1Records lists Table 1 with one record for each time, in seconds.
func table1Records(r report.Selection) [][]string {
	seconds := func(ns float64, known bool) string {
		if !known {
			return ""
		}
		return strconv.FormatFloat(table.Round(ns/1e9, 7), 'f', -1, 64)
	}
	records := [][]string{{
		"view", "n", "scheme", "backend", "op", "median_s", "low_s", "high_s", "samples", "estimated", "paper_s", "cpu",
		"quiet", "as_ran_s",
	}}
	for _, v := range allViews(r.Evaluations()) {
		for _, n := range rowSizes(r, v) {
			for _, s := range v.subjects() {
				for _, op := range table1Ops(s) {
					f := r.Time(s, op, n)
					paper := published(s.Scheme, op, n)
					records = append(records, []string{
						v.id, strconv.Itoa(n), s.Scheme, s.Library(), string(op),
						seconds(f.Median, f.OK()), seconds(f.Lo, f.Ranged), seconds(f.Hi, f.Ranged),
						strconv.Itoa(f.Count), strconv.FormatBool(f.Estimated), seconds(paper.Median, paper.OK()), r.Header.CPU,
						report.QuietField(f), seconds(f.AsRan().Median, f.OK()),
					})
				}
			}
		}
	}
	if !slices.ContainsFunc(r.Keys, r.RecordsNoise) { // the last two columns would say nothing
		for i, record := range records {
			records[i] = record[:len(record)-2]
		}
	}
	return records
}

// Table1Spread returns the 90th percentile of the half-widths of Table 1's ranges,
// relative to their medians, with how many of how many entries have a range.
func Table1Spread(f *results.File) (spread float64, ranges, entries int) {
	r := report.Select(f)
	var spreads []float64
	seen := map[results.Key]bool{}
	for _, v := range allViews(r.Evaluations()) {
		for _, s := range v.subjects() {
			for _, op := range table1Ops(s) {
				for _, n := range rowSizes(r, v) {
					if t := r.Time(s, op, n); t.Ranged && t.Median > 0 && !seen[s.Key(op, n)] {
						spreads = append(spreads, (t.Hi-t.Lo)/2/t.Median)
					}
					seen[s.Key(op, n)] = true
				}
			}
		}
	}
	if len(spreads) == 0 {
		return 0, 0, len(seen)
	}
	return stats.Percentile(spreads, 90), len(spreads), len(seen)
}
