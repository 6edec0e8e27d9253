package report

import (
	"slices"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A sweep is the bursts that ran under the same conditions.
type sweep struct {
	selection
	conditions results.Key
}

func (r selection) sweep(c results.Key) sweep {
	return sweep{r.where(func(k results.Key) bool { return conditions(k) == c }), c}
}

// mainSweep is the sweep with the most cells. Where it can, it chooses among those
// that ran in one process, under the paper's conditions and at the paper's n.
func (r selection) mainSweep() sweep {
	waits := r.op(results.Wait)
	for _, preferred := range []func(results.Key) bool{isLocal, isUsual, func(k results.Key) bool { return k.N == paperWaitingSize }} {
		if some := waits.where(preferred); len(some.keys) > 0 {
			waits = some
		}
	}
	return r.sweep(mostOf(distinct(waits, conditions), func(c results.Key) int { return len(waits.sweep(c).keys) }))
}

func isLocal(k results.Key) bool { return k.Transport == "" }

func (w sweep) key(s subject, t int) results.Key {
	k := s.in(w.conditions)
	k.Requests = t
	return k
}

func (w sweep) mean(s subject, t int) stats.Value {
	return w.cells.get(w.key(s, t), results.NsPerOp)
}

func (r selection) waitingSection() Section {
	var tables []table.Table
	for _, c := range distinct(r.op(results.Wait).where(isLocal), conditions) {
		tables = append(tables, r.sweep(c).table())
	}
	return Section{
		ID: "waiting", Title: "Waiting time",
		Intro: "A burst of t requests arrives at once, and each server takes them first come, first served. A request waits until " +
			"the client holds its result. p50 and p99 are the median and the 99th percentile of the waits, and req/s is requests served per second. " +
			"Our copy of the paper lacks the image of its waiting-time figure, so its curves cannot be drawn beside these.",
		Charts: r.mainSweep().chart(),
		Tables: finish(tables...),
	}
}

func (w sweep) chart() []*Chart {
	panel := func(heading, subheading string, subjects []subject, name func(subject) string) Panel {
		p := Panel{
			Title: heading, Subtitle: subheading,
			X: requestsAxis, Y: Axis{Label: "mean waiting time", Time: true},
		}
		for _, s := range subjects {
			p.Series = append(p.Series, series(w.look(s.scheme), name(s), w.bursts(), func(t int) stats.Value { return w.mean(s, t) }))
		}
		return p
	}
	var panels []Panel
	rest := w.subjects()
	for _, v := range w.views() {
		panels = append(panels, panel(v.title, v.libraries(), v.subjects(),
			func(s subject) string { return w.title(s.scheme) }))
		rest = slices.DeleteFunc(rest, func(s subject) bool { return slices.Contains(v.subjects(), s) })
	}
	heading := "Other schemes"
	if len(panels) == 0 {
		heading = "Waiting time"
	}
	panels = append(panels, panel(heading, "", rest,
		func(s subject) string { return w.title(s.scheme) + " on " + s.library() }))
	return chart("waiting", "Mean waiting time in a burst ("+describe(w.conditions)+").", panels...)
}

func (w sweep) table() table.Table {
	bursts := w.bursts()
	largest := bursts[len(bursts)-1]
	tail := "at t = " + number(largest).Text
	t := table.Table{
		Title: "Waiting time (" + describe(w.conditions) + ")",
		Columns: slices.Concat(subjectColumns(), columns("mean", "t", bursts),
			[]table.Column{{Group: tail, Name: "p50"}, {Group: tail, Name: "p99"}, {Group: tail, Name: "req/s"}}),
	}
	for _, s := range w.subjects() {
		row := s.entries()
		for _, requests := range bursts {
			row = append(row, entry(w.mean(s, requests), table.Duration))
		}
		t.Add(append(row, w.showAll(w.key(s, largest), results.P50, results.P99, results.Throughput)...)...)
	}
	return t
}
