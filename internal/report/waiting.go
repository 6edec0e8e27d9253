package report

import (
	"slices"
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A Waits is the bursts that ran under the same conditions.
type Waits struct {
	Selection
	Conditions results.Key
}

// Waits selects the waits under the given conditions.
func (r Selection) Waits(c results.Key) Waits {
	return Waits{r.Where(func(k results.Key) bool { return ConditionsOf(k) == c }), c}
}

// IsLocal reports whether a wait ran in one process.
func IsLocal(k results.Key) bool { return k.Transport == "" }

func (w Waits) key(s Subject, t int) results.Key {
	k := s.In(w.Conditions)
	k.Requests = t
	return k
}

// Mean returns the mean wait in a burst of t requests.
func (w Waits) Mean(s Subject, t int) stats.Value {
	return w.Value(w.key(s, t), results.NsPerOp)
}

func (r Selection) waitingSection(focus Focus) document.Section {
	var tables []table.Table
	for _, c := range Distinct(r.Op(results.Wait).Where(IsLocal), ConditionsOf) {
		tables = append(tables, r.Waits(c).table())
	}
	return document.Section{
		ID: "waiting", Title: "Waiting time",
		Intro: strings.TrimSpace("A burst of t requests arrives at once, and each server takes them first come, first served. A request waits until " +
			"the client holds its result. p50 and p99 are the median and the 99th percentile of the waits, and req/s is requests served per second. " +
			focus.WaitingNote),
		Charts: focus.WaitingFigure,
		Tables: table.Finish(tables...),
	}
}

func (w Waits) table() table.Table {
	bursts := w.Bursts()
	largest := bursts[len(bursts)-1]
	tail := "at t = " + table.Whole(largest).Text
	t := table.Table{
		Title: "Waiting time (" + cell.Describe(w.Conditions) + ")",
		Columns: slices.Concat(subjectColumns(), table.ColumnsFor("mean", "t", bursts),
			[]table.Column{{Group: tail, Name: "p50"}, {Group: tail, Name: "p99"}, {Group: tail, Name: "req/s"}}),
	}
	for _, s := range w.Subjects() {
		row := s.entries()
		for _, requests := range bursts {
			row = append(row, table.Figure(w.Mean(s, requests), table.Duration))
		}
		t.Add(append(row, w.showAll(w.key(s, largest), results.P50, results.P99, results.Throughput)...)...)
	}
	return t
}
