package report

import (
	"slices"
	"strconv"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// rows lists the n of a view of Table 1.
func (r selection) rows(v view) []int { return r.evaluations().of(v.schemes...).sizes() }

// table1Ops lists a subject's columns in Table 1.
func table1Ops(s subject) []results.Op {
	if s.scheme == plain {
		return []results.Op{results.Eval}
	}
	return []results.Op{results.Eval, results.Dec}
}

func (r selection) table1(views []view) []table.Table {
	var tables []table.Table
	for _, v := range views {
		tables = append(tables, r.table1View(v))
	}
	if tables = finish(tables...); len(tables) > 0 {
		last := &tables[len(tables)-1]
		last.Notes = append(last.Notes, r.howToRead())
		if views[0].id != tunedID {
			last.Notes = append(last.Notes, "The paper's times come from an i7-6700. It gives one set of times for 2S-DCED, which is shown under both cryptosystems.")
		}
	}
	return tables
}

func (r selection) table1View(v view) table.Table {
	t := table.Table{
		Title:   v.title + " (" + v.libraries() + ")",
		Columns: []table.Column{numberLabel("n"), table.Label("")},
	}
	for _, s := range v.subjects() {
		for _, op := range table1Ops(s) {
			t.Columns = append(t.Columns, table.Column{Group: r.title(family(s.scheme)), Name: string(op)})
		}
	}
	for _, n := range r.rows(v) {
		measured := []table.Entry{number(n), table.Plain("here")}
		paper := []table.Entry{{}, table.Plain("paper")}
		for _, s := range v.subjects() {
			for _, op := range table1Ops(s) {
				measured = append(measured, entry(r.time(s, op, n), table.Duration))
				paper = append(paper, table.Plain(table.Short(entry(published(s.scheme, op, n), table.Duration).Text)))
			}
		}
		t.Rows = append(t.Rows, table.Row{Entries: measured, Break: true})
		if published(dcled, results.Eval, n).OK() && v.id != tunedID {
			t.Rows = append(t.Rows, table.Row{Entries: paper, Aside: true})
		}
	}
	return t
}

// steps returns the views that lead from the printed formulas to our fastest code, and the largest n that all have.
func (r selection) steps() ([]view, int) {
	evals := r.evaluations()
	views := evals.termByTermViews()
	var subjects []subject
	for _, v := range views {
		subjects = append(subjects, v.find(dcled), v.find(joyeLibert))
	}
	if len(views) < 2 {
		return nil, 0
	}
	return views, evals.largestShared(subjects...)
}

func (r selection) stepsTable() table.Table {
	views, n := r.steps()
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
				entry(r.time(s, results.Eval, n), table.Duration),
				entry(r.lead(s, v.find(joyeLibert), n, results.PreparedProgram), table.Times),
				entry(r.time(s, results.Dec, n), table.Duration))
		}
		t.Add(row...)
	}
	return t
}

// speedUps divides the baseline's Eval by that of the paper's schemes.
func (r selection) speedUps(views []view) table.Table {
	t := table.Table{
		Title:   "How many times faster the servers are than 2S-DCED's",
		Columns: append([]table.Column{table.Label("view"), numberLabel("n")}, pairingColumns()...),
	}
	for _, v := range views {
		var rows [][]table.Entry
		for _, n := range r.rows(v) {
			rows = append(rows, v.pairings(number(n), func(s, baseline subject) table.Entry {
				return entry(r.lead(s, baseline, n, results.PreparedProgram), table.Times)
			}))
		}
		addGroup(&t, v.title, rows)
	}
	return t
}

// table1Records lists Table 1 with one record for each time, in seconds.
func (r selection) table1Records() [][]string {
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
	for _, v := range r.evaluations().views() {
		for _, n := range r.rows(v) {
			for _, s := range v.subjects() {
				for _, op := range table1Ops(s) {
					f, paper := r.time(s, op, n), published(s.scheme, op, n)
					records = append(records, []string{
						v.id, strconv.Itoa(n), s.scheme, s.library(), string(op),
						seconds(f.Median, f.OK()), seconds(f.Lo, f.Ranged), seconds(f.Hi, f.Ranged),
						strconv.Itoa(f.Count), strconv.FormatBool(f.Estimated), seconds(paper.Median, paper.OK()), r.header.CPU,
						map[stats.Noise]string{stats.Quiet: "true", stats.Busy: "false"}[f.Noise], seconds(f.AsRan().Median, f.OK()),
					})
				}
			}
		}
	}
	if !slices.ContainsFunc(r.keys, r.recordsNoise) { // the last two columns would say nothing
		for i, record := range records {
			records[i] = record[:len(record)-2]
		}
	}
	return records
}

func (r selection) scalingSection() Section {
	evaluations := r.evaluations()
	var panels []Panel
	for _, v := range []view{evaluations.termByTermView(), evaluations.tunedView()} {
		if !v.ok() || len(evaluations.of(v.schemes...).sizes()) < 2 {
			continue
		}
		for _, op := range []results.Op{results.Eval, results.Dec} {
			p := Panel{
				Title: v.title + ": " + string(op), Subtitle: v.libraries(),
				X: inputsAxis, Y: Axis{Label: string(op) + " time", Time: true},
			}
			sizes := r.standard().op(op).of(v.schemes...).sizes()
			for _, s := range v.subjects() {
				p.Series = append(p.Series, series(r.look(s.scheme), r.title(s.scheme), sizes,
					func(n int) stats.Value { return r.time(s, op, n) }))
			}
			panels = append(panels, p)
		}
	}
	return Section{
		ID: "scaling", Title: "Eval and Dec as n grows",
		Intro: "2S-DCLED's client evaluates the program once on the masks, so its work grows with the number of terms; " +
			"2S-DCED's client decrypts one ciphertext. The plaintext line is the cost of not delegating at all.",
		Charts: chart("scaling", "The servers' and the client's time for one request.", panels...),
	}
}
