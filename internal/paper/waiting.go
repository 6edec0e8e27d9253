package paper

import (
	"slices"
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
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

// waitingPanels has a panel for each view, and one for all other schemes. It leaves out a view whose curves the others have.
func waitingPanels(w report.Waits) (panels []chart.Panel) {
	panel := func(heading, subheading string) chart.Panel {
		return chart.Panel{Title: heading, Subtitle: subheading, X: chart.RequestsAxis, Y: chart.Axis{Label: "mean waiting time", Time: true}}
	}
	line := func(look chart.Look, name string, s report.Subject) chart.Series {
		return chart.Line(look, name, w.Bursts(), func(t int) stats.Value { return w.Mean(s, t) })
	}
	views := allViews(w.Selection)
	if len(views) > 2 && views[len(views)-1].id == tunedID {
		views = slices.DeleteFunc(views, func(v view) bool { return v.id == fastestID })
	}
	rest := w.Subjects()
	for _, v := range views {
		p := panel(v.title, v.libraries())
		for _, s := range v.subjects() {
			p.Series = append(p.Series, line(look(s.Scheme), w.Title(family(s.Scheme)), s))
		}
		panels = append(panels, p)
		rest = slices.DeleteFunc(rest, func(s report.Subject) bool { return slices.Contains(v.subjects(), s) })
	}
	p := panel("Other schemes", "")
	for _, s := range rest {
		own := chart.AnyLook
		if views == nil {
			p.Title = "Waiting time"
			own = w.Look(s.Scheme)
		}
		p.Series = append(p.Series, line(own, w.Title(s.Scheme)+" on "+s.Library(), s))
	}
	return append(panels, p)
}

// splitWaiting sets the paper's own figure, in which the baseline works term by term, apart from the other panels.
func splitWaiting(w report.Waits) (papers, others []chart.Panel) {
	panels := waitingPanels(w)
	if len(termByTermViews(w.Selection)) == 0 {
		return nil, panels
	}
	panels[0].Title = "Our waits: the formulas " + strings.ToLower(panels[0].Title)
	return panels[:1], panels[1:]
}

func waitingFigure(name string, w report.Waits, panels []chart.Panel) []*chart.Chart {
	return chart.New(name, "Mean wait when t requests arrive at once ("+cell.Describe(w.Conditions)+").", panels...)
}
