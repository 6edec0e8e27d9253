package paper

import (
	"slices"
	"strconv"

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

func table1(r report.Selection, views []view) []table.Table {
	var tables []table.Table
	for _, v := range views {
		t := table1View(r, v)
		if note := table.MarksNote(t.Texts()); note != "" { // each may be pasted on its own
			t.Notes = append(t.Notes, note)
		}
		tables = append(tables, t)
	}
	tables = table.Present(tables...)
	if len(tables) > 0 {
		first := &tables[0]
		first.Notes = append(first.Notes, r.HowToRead())
		if views[0].id != tunedID {
			first.Notes = append(first.Notes, "The paper's times come from an i7-6700. It gives one set of times for 2S-DCED, which is shown under both cryptosystems.")
		}
	}
	return tables
}

// table1Files returns Table 1 in three formats, if the run has it. The machine goes into a note.
func table1Files(r report.Selection, machine string) []document.File {
	tables := table1(r, allViews(r.Evaluations()))
	if len(tables) == 0 {
		return nil
	}
	tables[0].Notes = append(tables[0].Notes, machine)
	return []document.File{
		{Name: "table1.md", Content: document.Markdown(tables)},
		{Name: "table1.tex", Content: table.LaTeX(tables...)},
		{Name: "table1.csv", Content: table.CSV(table1Records(r))},
	}
}

func table1View(r report.Selection, v view) table.Table {
	t := table.Table{
		Title:   v.title + " (" + v.libraries() + ")",
		Columns: []table.Column{table.NumberLabel("n"), table.Label("")},
	}
	for _, s := range v.subjects() {
		for _, op := range table1Ops(s) {
			t.Columns = append(t.Columns, table.Column{Group: r.Title(family(s.Scheme)), Name: string(op)})
		}
	}
	for _, n := range rowSizes(r, v) {
		measured := []table.Entry{table.Whole(n), table.Plain("here")}
		paper := []table.Entry{{}, table.Plain("paper")}
		for _, s := range v.subjects() {
			for _, op := range table1Ops(s) {
				measured = append(measured, report.Figure(r.Time(s, op, n), table.Duration))
				paper = append(paper, table.Plain(table.Short(table.Figure(published(s.Scheme, op, n), table.Duration).Text)))
			}
		}
		t.Rows = append(t.Rows, table.Row{Entries: measured, Break: true})
		if published(dcled, results.Eval, n).OK() && v.id != tunedID {
			t.Rows = append(t.Rows, table.Row{Entries: paper, Aside: true})
		}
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
