package report

import (
	"slices"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func (r selection) networkSection() Section {
	var tables []table.Table
	remote := r.op(results.Wait).where(func(k results.Key) bool { return k.Transport == results.GRPC })
	for _, c := range distinct(remote, conditions) {
		tables = append(tables, r.sweep(c).transportTable())
	}
	loads := r.op(results.Load)
	for _, c := range distinct(loads, conditions) {
		tables = append(tables, r.sweep(c).loadTable())
	}
	return Section{
		ID: "servers", Title: "Real servers and load",
		Intro: "Over gRPC each server is a process of its own. Under load, requests arrive at random " +
			"at the offered rate, whether or not earlier ones have been answered. A request's latency counts from the moment at which it was due to be sent.",
		Charts: loads.loadChart(),
		Tables: finish(tables...),
	}
}

func (w sweep) transportTable() table.Table {
	local := sweep{w.selection, w.conditions}
	local.conditions.Transport = ""
	t := table.Table{
		Title: "Waiting time in one process and over gRPC (" + describe(local.conditions) + ")",
		Columns: append(subjectColumns(), numberLabel("t"),
			table.Column{Group: "mean", Name: "local"}, table.Column{Group: "mean", Name: "gRPC"},
			table.Column{Group: "mean", Name: "ratio"},
			table.Column{Group: "gRPC", Name: "p99"}, table.Column{Group: "gRPC", Name: "req/s"},
			table.Column{Group: "gRPC", Name: "wire bytes per request"}),
	}
	for _, k := range w.keys {
		s := subjectOf(k)
		near, far := local.mean(s, k.Requests), w.mean(s, k.Requests)
		t.Add(slices.Concat(s.entries(),
			[]table.Entry{number(k.Requests), entry(near, table.Duration), entry(far, table.Duration), entry(far.Over(near), table.Times)},
			w.showAll(k, results.P99, results.Throughput, results.WireBytes))...)
	}
	if !isNew(w.conditions) {
		t.Notes = []string{"The wire bytes leave out the program, which the servers already have."}
	}
	return t
}

func (w sweep) loadTable() table.Table {
	t := table.Table{
		Title:   "Latency under load (" + describe(w.conditions) + ")",
		Columns: slices.Concat(subjectColumns(), []table.Column{numberLabel("offered req/s")}, named("served req/s", "mean", "p50", "p99")),
	}
	for _, k := range w.keys {
		t.Add(slices.Concat(subjectOf(k).entries(), []table.Entry{table.Plain(table.Number(k.Rate))},
			w.showAll(k, results.Throughput, results.NsPerOp, results.P50, results.P99))...)
	}
	return t
}

// loadChart draws a selection of Load cells.
func (r selection) loadChart() []*Chart {
	sweeps := distinct(r, conditions)
	panel := func(heading string, unit results.Unit) Panel {
		p := Panel{Title: heading, X: Axis{Label: "offered load, requests per second"}, Y: Axis{Label: "latency", Time: true}}
		for _, c := range sweeps {
			w := r.sweep(c)
			for _, s := range w.subjects() {
				name := r.title(s.scheme) + " on " + s.library()
				if len(sweeps) > 1 {
					name += " (" + describe(c) + ")"
				} else {
					p.Subtitle = describe(c)
				}
				keys := w.of(s).keys
				rates := sorted(w.of(s), func(k results.Key) float64 { return k.Rate })
				p.Series = append(p.Series, series(r.look(s.scheme), name, rates, func(rate float64) stats.Value {
					return r.cells.get(keys[slices.IndexFunc(keys, func(k results.Key) bool { return k.Rate == rate })], unit)
				}))
			}
		}
		return p
	}
	return chart("load", "Latency against offered load.", panel("Median latency", results.P50), panel("99th percentile", results.P99))
}
