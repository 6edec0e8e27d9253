package report

import (
	"fmt"
	"slices"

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
	s := document.Section{ID: "waiting", Title: "How long do clients wait when many ask at once?", Charts: focus.WaitingFigure}
	local := r.Op(results.Wait).Where(IsLocal)
	conditions := Distinct(local, ConditionsOf)
	if len(conditions) == 0 {
		return s
	}
	w := r.Waits(MostOf(conditions, func(c results.Key) int { return len(local.Waits(c).Keys) }))
	for _, c := range conditions {
		if c == w.Conditions || !focus.Brief {
			s.Tables = append(s.Tables, r.Waits(c).table())
		}
	}
	largest := slices.Max(w.Bursts())
	var waits []Named
	for _, subject := range w.Subjects() {
		waits = append(waits, Named{subject.Scheme + " on " + subject.Library(), w.Mean(subject, largest)})
	}
	s.Short = fmt.Sprintf("In a burst of %s requests, the mean wait is %s.", table.Count(float64(largest)), Span(waits, table.Duration))
	s.Text = "The servers and the client share one process (" + cell.Describe(w.Conditions) + ")."
	return s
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
