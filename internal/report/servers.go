package report

import (
	"fmt"
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// variesLink reports whether the run has a cell on some link. The sweep of links shows it then.
func (r Selection) variesLink(k results.Key) bool {
	return slices.ContainsFunc(r.Keys, func(other results.Key) bool {
		return cell.Link.Of(other) != "" && cell.Link.Without(other) == cell.Link.Without(k)
	})
}

func (r Selection) serverSection(brief bool) document.Section {
	loads := r.Op(results.Load)
	s := document.Section{
		ID: "servers", Title: "What do real servers add?",
		Intro: "Over gRPC each server is a process of its own.", Charts: loads.loadChart(),
	}
	remote := r.Op(results.Wait).Where(func(k results.Key) bool { return k.Transport == results.GRPC && !r.variesLink(k) })
	for _, c := range Distinct(remote, ConditionsOf) {
		s.Tables = append(s.Tables, r.Waits(c).transportTable())
	}
	for _, c := range Distinct(loads, ConditionsOf) {
		if !brief { // the plot has them
			s.Tables = append(s.Tables, r.Waits(c).loadTable())
		}
	}

	s.Answer = r.transportAnswer(remote.Keys)
	if len(loads.Keys) > 0 {
		s.Title = "What do real servers and a rising load add?"
		s.Intro += " Under load, requests arrive at random at the offered rate, whether or not earlier ones have been answered. " +
			"A request's latency counts from the moment at which it was due to be sent."
		if s.Short == "" {
			s.Short = loads.loadAnswer()
		} else {
			s.Text += " " + loads.loadAnswer()
		}
	}
	return s
}

// transportAnswer holds the waits over gRPC against the same ones in one process.
func (r Selection) transportAnswer(remote []results.Key) (a document.Answer) {
	var ratios []Named
	for _, k := range remote {
		local := k
		local.Transport = ""
		ratios = append(ratios, Named{k.Scheme + ", " + cell.Describe(local), r.Value(k, results.NsPerOp).Over(r.Value(local, results.NsPerOp))})
	}
	if least, greatest, ok := Extremes(ratios); ok {
		a.Short = fmt.Sprintf("Over gRPC and without a link, the mean wait is up to %s as long as in one process.", table.Marked(greatest.Value, table.Times))
		a.Text = fmt.Sprintf("That is for %s. The least ratio is %s.", greatest.Name, table.Marked(least.Value, table.Times))
	}
	return a
}

// loadAnswer says how many requests a selection of Load cells served at best.
func (r Selection) loadAnswer() string {
	var peaks []Named
	for _, s := range r.Subjects() {
		var rates []Named
		for _, k := range r.Of(s).Keys {
			rates = append(rates, Named{s.Scheme + " on " + s.Library(), r.Value(k, results.Throughput)})
		}
		_, peak, _ := Extremes(rates)
		peaks = append(peaks, peak)
	}
	if span := Span(peaks, table.Number); span != "" {
		return "Under load, the most requests served in a second are " + span + "."
	}
	return ""
}

func (w Waits) transportTable() table.Table {
	local := Waits{w.Selection, w.Conditions}
	local.Conditions.Transport = ""
	t := table.Table{
		Title: "Waiting time in one process and over gRPC (" + cell.Describe(local.Conditions) + ")",
		Columns: append(subjectColumns(), table.NumberLabel("t"),
			table.Column{Group: "mean", Name: "local"}, table.Column{Group: "mean", Name: "gRPC"},
			table.Column{Group: "mean", Name: "ratio"},
			table.Column{Group: "gRPC", Name: "p99"}, table.Column{Group: "gRPC", Name: "req/s"},
			table.Column{Group: "gRPC", Name: "wire bytes per request"}),
	}
	for _, k := range w.Keys {
		s := SubjectOf(k)
		near, far := local.Mean(s, k.Requests), w.Mean(s, k.Requests)
		t.Add(slices.Concat(s.entries(),
			[]table.Entry{table.Whole(k.Requests), table.Figure(near, table.Duration), table.Figure(far, table.Duration), table.Figure(far.Over(near), table.Times)},
			w.showAll(k, results.P99, results.Throughput, results.WireBytes))...)
	}
	if !IsNew(w.Conditions) {
		t.Notes = []string{"Wire bytes are all that travels, both ways. They leave out the program, which the servers already have."}
	}
	return t
}

func (w Waits) loadTable() table.Table {
	t := table.Table{
		Title:   "Latency under load (" + cell.Describe(w.Conditions) + ")",
		Columns: slices.Concat(subjectColumns(), []table.Column{table.NumberLabel("offered req/s")}, table.Named("served req/s", "mean", "p50", "p99")),
	}
	for _, k := range w.Keys {
		t.Add(slices.Concat(SubjectOf(k).entries(), []table.Entry{table.Plain(table.Number(k.Rate))},
			w.showAll(k, results.Throughput, results.NsPerOp, results.P50, results.P99))...)
	}
	return t
}

// loadChart draws a selection of Load cells.
func (r Selection) loadChart() []*chart.Chart {
	sweeps := Distinct(r, ConditionsOf)
	panel := func(heading string, unit results.Unit) chart.Panel {
		p := chart.Panel{Title: heading, X: chart.Axis{Label: "offered load, requests per second"}, Y: chart.Axis{Label: "latency", Time: true}}
		for _, c := range sweeps {
			w := r.Waits(c)
			for _, s := range w.Subjects() {
				name := r.Title(s.Scheme) + " on " + s.Library()
				if len(sweeps) > 1 {
					name += " (" + cell.Describe(c) + ")"
				} else {
					p.Subtitle = cell.Describe(c)
				}
				keys := w.Of(s).Keys
				rates := sorted(w.Of(s), func(k results.Key) float64 { return k.Rate })
				p.Series = append(p.Series, chart.Line(r.Look(s.Scheme), name, rates, func(rate float64) stats.Value {
					return r.Value(keys[slices.IndexFunc(keys, func(k results.Key) bool { return k.Rate == rate })], unit)
				}))
			}
		}
		return p
	}
	return chart.New("load", "Latency against offered load.", panel("Median latency", results.P50), panel("99th percentile", results.P99))
}
