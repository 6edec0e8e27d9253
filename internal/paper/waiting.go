package paper

import (
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// mainWaits is the sweep with the most cells. Where it can, it chooses among those
// that ran in one process, under the paper's conditions and at the paper's n.
func mainWaits(r report.Selection) report.Waits {
	waits := r.Op(results.Wait)
	for _, preferred := range []func(results.Key) bool{report.IsLocal, report.IsUsual, func(k results.Key) bool { return k.N == waitingSize }} {
		if some := waits.Where(preferred); len(some.Keys) > 0 {
			waits = some
		}
	}
	return r.Waits(report.MostOf(report.Distinct(waits, report.ConditionsOf), func(c results.Key) int { return len(waits.Waits(c).Keys) }))
}

// waitingFigure is the paper's plot of waiting times, with a panel for each view and one for all other schemes.
func waitingFigure(w report.Waits) []*chart.Chart {
	panel := func(heading, subheading string, subjects []report.Subject, name func(report.Subject) string) chart.Panel {
		p := chart.Panel{
			Title: heading, Subtitle: subheading,
			X: chart.RequestsAxis, Y: chart.Axis{Label: "mean waiting time", Time: true},
		}
		for _, s := range subjects {
			p.Series = append(p.Series, chart.Line(w.Look(s.Scheme), name(s), w.Bursts(), func(t int) stats.Value { return w.Mean(s, t) }))
		}
		return p
	}
	var panels []chart.Panel
	rest := w.Subjects()
	for _, v := range allViews(w.Selection) {
		panels = append(panels, panel(v.title, v.libraries(), v.subjects(),
			func(s report.Subject) string { return w.Title(s.Scheme) }))
		rest = slices.DeleteFunc(rest, func(s report.Subject) bool { return slices.Contains(v.subjects(), s) })
	}
	heading := "Other schemes"
	if len(panels) == 0 {
		heading = "Waiting time"
	}
	panels = append(panels, panel(heading, "", rest,
		func(s report.Subject) string { return w.Title(s.Scheme) + " on " + s.Library() }))
	return chart.New("waiting", "Mean waiting time in a burst ("+cell.Describe(w.Conditions)+").", panels...)
}

// waitingLeadTable divides the tuned baselines' mean waits by those of the paper's schemes.
func waitingLeadTable(w report.Waits) table.Table {
	v := tunedView(w.Selection)
	bursts := w.Bursts()
	t := table.Table{
		Title:   "How many times longer a client waits for the tuned baseline (" + cell.Describe(w.Conditions) + ")",
		Columns: append([]table.Column{table.Label("scheme"), table.Label("against")}, table.ColumnsFor("", "t", bursts)...),
		Notes:   []string{"t is the number of requests that arrive at once."},
	}
	for _, s := range v.schemes {
		for _, baseline := range v.baselines {
			row := []table.Entry{table.Plain(w.Title(s.Scheme)), table.Plain(cryptosystem(baseline.Scheme))}
			for _, requests := range bursts {
				row = append(row, table.Figure(w.Mean(baseline, requests).Over(w.Mean(s, requests)), table.Times))
			}
			t.Add(row...)
		}
	}
	return t
}
