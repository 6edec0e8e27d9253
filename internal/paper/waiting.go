package paper

import (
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

// waitingFigure is the paper's own figure, in which the baseline works term by term. It is nil if the run lacks that.
func waitingFigure(r report.Selection) []*chart.Chart {
	w := mainWaits(r)
	views := termByTermViews(w.Selection)
	if len(views) == 0 {
		return nil
	}
	v := views[0]
	p := chart.Panel{
		Title: "Our waits: the formulas " + strings.ToLower(v.title), Subtitle: v.libraries(),
		X: chart.RequestsAxis, Y: chart.Axis{Label: "mean waiting time", Time: true},
	}
	for _, s := range v.subjects() {
		mean := func(t int) stats.Value { return w.Mean(s, t) }
		p.Series = append(p.Series, chart.Line(s.Scheme, w.Title(s.Scheme), w.Bursts(), mean))
	}
	charts := chart.New("waiting", "Mean wait when t requests arrive at once ("+cell.Describe(w.Conditions)+").", p)
	return chart.WithNote(charts, r.WaitsNote(w.Of(v.subjects()...)))
}
