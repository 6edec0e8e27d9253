package paper

import (
	"fmt"
	"slices"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// fasterTuned returns the tuned baseline with the faster Eval, at the largest n that it shares with 2S-DCLED.
func fasterTuned(r report.Selection) (v view, baseline report.Subject) {
	evals := r.Evaluations()
	v = tunedView(evals)
	var n int
	var least stats.Value
	for _, s := range v.baselines {
		own := largestShared(evals, s, v.find(dcled))
		if f := r.Time(s, results.Eval, own); f.OK() && (own > n || own == n && f.Median < least.Median) {
			baseline = s
			n = own
			least = f
		}
	}
	return v, baseline
}

// laterProgram returns the kind of program that stands for a request after the first, and words for it. That
// is a reused one, unless the run has only asked the same question of the same data again.
func laterProgram(r report.Selection) (program, words string) {
	if len(r.Op(results.Eval).Where(report.IsReused).Keys) > 0 {
		return results.ReusedProgram, "a reused program"
	}
	return results.PreparedProgram, "a repeated request"
}

// tunedSection asks what the paper does not, so nothing in it is a verdict on the paper.
func tunedSection(r report.Selection) document.Section {
	v, baseline := fasterTuned(r)
	a := document.Section{
		ID: "tuned", Title: "What is left of the lead against a tuned baseline?",
		Charts: tunedChart(r, v, baseline), Tables: []table.Table{tunedTable(r, v, baseline)},
	}
	later, laterWords := laterProgram(r)
	leads := func(scheme string, n int) (parts []string) {
		if lead := leadOver(r, v.find(scheme), baseline, n, results.NewProgram); lead.OK() {
			parts = append(parts, table.Marked(lead, table.Times)+" for a first request")
		}
		if lead := leadOver(r, v.find(scheme), baseline, n, later); lead.OK() {
			parts = append(parts, table.Marked(lead, table.Times)+" for "+laterWords)
		}
		return parts
	}
	sizes := slices.DeleteFunc(r.Sizes(), func(n int) bool { return leads(dcled, n) == nil })
	if len(sizes) == 0 {
		return a
	}
	n := report.MostOf(sizes, func(size int) int {
		if size > slices.Max(table1Sizes) {
			return 0
		}
		return len(leads(dcled, size))
	})
	a.Short = fmt.Sprintf("At n = %d and without a network, %s.", n, listed(leads(dcled, n)))
	a.Text = "That is the lead of 2S-DCLED's servers over a 2S-DCED on " + cryptosystem(baseline.Scheme) + " that does one exponentiation per input " +
		"instead of one per term, which the paper does not try. A first request brings a new program, and a later one finds it prepared"
	if later == results.ReusedProgram {
		a.Text += " and binds it to new data"
	}
	a.Text += "."
	if verified := leads(vdcled, n); verified != nil {
		a.Text += fmt.Sprintf(" 2S-VDCLED keeps %s.", listed(verified))
	}
	if largest := slices.Max(sizes); largest > n {
		a.Text += fmt.Sprintf(" At n = %d, 2S-DCLED keeps %s.", largest, listed(leads(dcled, largest)))
	}
	tables := baseline.Key(results.Tabulate, n)
	if time := r.Value(tables, results.NsPerOp); time.OK() {
		a.Text += fmt.Sprintf(" At n = %d this leaves out Enc, and the tables that the baseline's server makes for each batch: %s and %s. "+
			"That favours the baseline unless a batch serves many requests.",
			n, table.Marked(time, table.Duration), table.Bytes(r.Value(tables, results.TableBytes).Median))
	}
	return a
}

// requestKinds are the kinds of program, each with its name in a table or a legend.
var requestKinds = []struct{ program, name string }{
	{results.PreparedProgram, "repeated request"}, {results.ReusedProgram, "reused program"}, {results.NewProgram, "first request"},
}

// tunedSizes lists the n at which 2S-DCLED has a lead over the baseline for a kind of program.
func tunedSizes(r report.Selection, v view, baseline report.Subject, program string) []int {
	return slices.DeleteFunc(r.Sizes(), func(n int) bool { return !leadOver(r, v.find(dcled), baseline, n, program).OK() })
}

func tunedChart(r report.Selection, v view, baseline report.Subject) []*chart.Chart {
	subtitle := "on " + libraries(v.schemes) + "; " + cryptosystem(baseline.Scheme) + " on " + baseline.Library()
	p := chart.Panel{Title: "2S-DCLED's lead over the tuned 2S-DCED", Subtitle: subtitle, X: chart.InputsAxis, Y: leadAxis}
	for _, kind := range requestKinds {
		p.Series = append(p.Series, chart.Line(kind.name, kind.name, tunedSizes(r, v, baseline, kind.program), func(n int) stats.Value {
			return leadOver(r, v.find(dcled), baseline, n, kind.program)
		}))
	}
	return chart.New("tuned-baseline", "The servers' lead with both sides tuned, without a network.", p)
}

func tunedTable(r report.Selection, v view, baseline report.Subject) table.Table {
	t := table.Table{
		Title:   "Eval with both sides tuned, and 2S-DCED on " + cryptosystem(baseline.Scheme),
		Columns: []table.Column{table.Label(""), table.NumberLabel("n"), {Group: "2S-DCED", Name: "Eval"}},
	}
	for _, title := range paperTitles {
		t.Columns = append(t.Columns, table.Column{Group: title, Name: "Eval"}, table.Column{Group: title, Name: "lead"})
	}
	for _, kind := range requestKinds {
		var rows [][]table.Entry
		for _, n := range tunedSizes(r, v, baseline, kind.program) {
			k := results.Key{Op: results.Eval, N: n, Program: kind.program}
			row := []table.Entry{table.Whole(n), r.Show(baseline.In(k), results.NsPerOp)}
			for _, scheme := range paperSchemes {
				s := v.find(scheme)
				row = append(row, r.Show(s.In(k), results.NsPerOp), leadEntry(r, s, baseline, n, kind.program))
			}
			rows = append(rows, row)
		}
		table.AddGroup(&t, kind.name, rows)
	}
	return t
}
