package paper

import (
	"fmt"
	"math"
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A bill is what a client waits for with one scheme: once to store its data, and then for each request.
type bill struct {
	scheme, title string
	store, ask    stats.Value
}

// total is an estimate beyond one request, since no more were run.
func (b bill) total(k int) stats.Value {
	sum := func(store, ask float64) float64 { return store + float64(float64(k)*ask) }
	v := stats.Derived(sum(b.store.Median, b.ask.Median), sum(b.store.Lo, b.ask.Lo), sum(b.store.Hi, b.ask.Hi), b.store, b.ask)
	v.Estimated = v.Estimated || k > 1
	return v
}

// beats says for which numbers of requests b has a smaller total than the control.
func (b bill) beats(control bill) string {
	extra := b.store.Median - control.store.Median
	saved := control.ask.Median - b.ask.Median
	switch verdict := atMost(1).judge(b.ask.Over(control.ask)); {
	case verdict == document.Inconclusive || saved == 0: // it may never catch up
		return tooClose
	case saved > 0:
		return "from k = ~" + table.Count(max(math.Floor(extra/saved)+1, 1))
	case extra < saved:
		return "only up to k = ~" + table.Count(math.Ceil(extra/saved)-1)
	}
	return "never"
}

const tooClose = "too close to tell"

// A payoff is the bills of all schemes for one task on one link.
type payoff struct {
	task    results.Key
	link    string
	bills   []bill
	control bill // that of fetch, which is among them
}

type payoffs []payoff

// payoffs takes for each shape the first kind of program that has the bills of fetch and of another scheme.
func (c race) payoffs() (all payoffs) {
	for _, task := range c.tasks {
		if slices.ContainsFunc(all, func(p payoff) bool { return cell.Shape.Of(p.task) == cell.Shape.Of(task) }) {
			continue
		}
		for _, link := range c.links {
			p := payoff{task: task, link: link}
			for _, s := range c.subjects {
				ask := s.In(cell.Link.With(task, link))
				b := bill{s.Scheme, c.Title(s.Scheme), c.Value(cell.OfOperation(ask, results.Store), results.NsPerOp), c.Value(ask, results.NsPerOp)}
				if !b.store.OK() || !b.ask.OK() {
					continue
				}
				p.bills = append(p.bills, b)
				if s.Scheme == fetch {
					p.control = b
				}
			}
			if p.control.ask.OK() && len(p.bills) > 1 {
				all = append(all, p)
			}
		}
	}
	return all
}

// payoffSentences has one for each shape, on the first of the schemes.
func (c race) payoffSentences(all payoffs) (sentences []string) {
	for rest := all; len(rest) > 0; {
		first := rest[0]
		var verdicts []string
		links := map[string][]string{}
		for ; len(rest) > 0 && rest[0].task == first.task; rest = rest[1:] {
			if b := rest[0].bills[0]; b.scheme == first.bills[0].scheme {
				verdict := b.beats(rest[0].control)
				verdicts = append(verdicts, verdict)
				links[verdict] = append(links[verdict], rest[0].link)
			}
		}
		var clauses []string
		for i, verdict := range verdicts {
			if slices.Index(verdicts, verdict) == i {
				clauses = append(clauses, c.on(inSentence(verdict), links[verdict]))
			}
		}
		sentences = append(sentences, fmt.Sprintf("If the client stores %s inputs and asks k times for a %s, %s %s.",
			table.Count(float64(first.task.N)), taskName(first.task), first.bills[0].title, listed(clauses)))
	}
	return sentences
}

func inSentence(verdict string) string {
	switch verdict {
	case "never":
		return "never beats fetch"
	case tooClose:
		return "may or may not beat fetch"
	}
	return "beats fetch " + verdict
}

func (all payoffs) table() table.Table {
	t := table.Table{
		Title:   "When delegating pays: the wait for storing the data and asking k times",
		Columns: append([]table.Column{table.Label("program and link"), table.Label("scheme")}, table.Named("storing", "one request", "total, k = 1", "total, k = 100", "beats fetch")...),
		Notes: []string{
			`The last column is worked out from the median waits. It says "too close to tell" if this run cannot show whether the scheme or fetch is faster at one request.`,
		},
	}
	for _, p := range all {
		var rows [][]table.Entry
		for _, b := range p.bills {
			row := []table.Entry{table.Plain(b.title)}
			for _, wait := range []stats.Value{b.store, b.ask, b.total(1), b.total(100)} {
				row = append(row, report.Figure(wait, table.Duration))
			}
			if b.scheme != fetch {
				row = append(row, table.Plain(b.beats(p.control)))
			}
			rows = append(rows, row)
		}
		table.AddGroup(&t, fmt.Sprintf("%s, n = %d, %s", taskName(p.task), p.task.N, linkName(p.link)), rows)
	}
	return t
}

func (all payoffs) chart() []*chart.Chart {
	var panels []chart.Panel
	for _, p := range all {
		panel := chart.Panel{
			Title: "A " + taskName(p.task), Subtitle: fmt.Sprintf("%s, n = %d", linkName(p.link), p.task.N),
			X: chart.Axis{Label: "requests k"}, Y: chart.Axis{Label: "total wait", Time: true},
		}
		for _, b := range p.bills {
			panel.Series = append(panel.Series, chart.Line(b.scheme, b.title, []int{1, 2, 5, 10, 20, 50, 100, 200, 500, 1000}, b.total))
		}
		panels = append(panels, panel)
	}
	const caption = "The client's total wait for storing its data and asking k times. Schemes that take equally long hide each other's lines."
	return chart.New("payoff", caption, panels...)
}
