package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A race is the waits for a single request over gRPC, on each link of a run.
type race struct {
	report.Selection
	tasks    []results.Key // without a scheme or a link
	links    []string      // from the fastest; "" is none
	subjects []report.Subject
}

var (
	raceSchemes  = []string{dcled, vdcled, jlBatched, paillierBatched, gradient, fetch}
	racePrograms = []string{results.NewProgram, results.ReusedProgram}
)

// newRace takes each kind of program at the largest n that was measured on a link. It has no subjects if none was.
func newRace(r report.Selection) race {
	waits := r.Op(results.Wait).Where(func(k results.Key) bool { return slices.Contains(raceSchemes, k.Scheme) })
	var c race
	for _, shape := range shapesOf(waits) {
		for _, program := range racePrograms {
			task := cell.Shape.With(results.Key{Op: results.Wait, Program: program, Requests: 1, Workers: 1, Transport: results.GRPC}, shape)
			sizes := waits.Where(func(k results.Key) bool {
				k.N = 0
				return cell.Link.Of(k) != "" && taskOf(k) == task
			}).Sizes()
			if len(sizes) > 0 {
				task.N = slices.Max(sizes)
				c.tasks = append(c.tasks, task)
			}
		}
	}
	c.Selection = waits.Where(func(k results.Key) bool { return slices.Contains(c.tasks, taskOf(k)) })
	c.subjects = report.Picks(c.Fastest, raceSchemes...)
	c.links = report.Distinct(c.Selection, cell.Link.Of)
	slices.SortStableFunc(c.links, func(a, b string) int { return cmp.Compare(lineOf(a).Transfer(1e6), lineOf(b).Transfer(1e6)) })
	return c
}

func taskOf(k results.Key) results.Key { return report.Subject{}.In(cell.Link.Without(k)) }

// taskName has no article.
func taskName(task results.Key) string { return task.Program + " " + shapeName(task) }

func shapeName(task results.Key) string {
	names := map[string]string{"": "dense program", "squares": "sum of squares", "covariance": "covariance matrix"}
	return cmp.Or(names[cell.Shape.Of(task)], "request of the shape "+cell.Shape.Of(task))
}

// shapesOf lists the default first, and then the others from the end of the alphabet, which puts squares before covariance.
func shapesOf(r report.Selection) []string {
	shapes := slices.DeleteFunc(report.Distinct(r, cell.Shape.Of), func(shape string) bool { return shape == "" })
	slices.Sort(shapes)
	slices.Reverse(shapes)
	return append([]string{""}, shapes...)
}

func lineOf(link string) cell.Line { return cell.LineOf(cell.Link.With(results.Key{}, link)) }

func linkName(link string) string { return cmp.Or(link, "no link") }

func (c race) value(scheme string, task results.Key, link string, unit results.Unit) stats.Value {
	s, _ := c.Fastest(scheme)
	return c.Value(s.In(cell.Link.With(task, link)), unit)
}

// over returns how many times as long the client waits with one scheme as with another.
func (c race) over(scheme, other string, task results.Key, link string) stats.Value {
	return c.value(scheme, task, link, results.NsPerOp).Over(c.value(other, task, link, results.NsPerOp))
}

// ratios words the extremes of [race.over] among all tasks and links. It is empty if the run has none.
func (c race) ratios(scheme, other string) string {
	var ratios []report.Named
	for _, task := range c.tasks {
		for _, link := range c.links {
			ratios = append(ratios, report.Named{Name: taskName(task) + ", " + linkName(link), Value: c.over(scheme, other, task, link)})
		}
	}
	return report.Span(ratios, table.Times)
}

// linksWith lists the links on which a task gives this verdict on "2S-DCLED is no slower than fetch".
func (c race) linksWith(task results.Key, verdict document.Verdict) []string {
	return slices.DeleteFunc(slices.Clone(c.links), func(link string) bool {
		ratio := c.over(dcled, fetch, task, link)
		return !ratio.OK() || atMost(1).judge(ratio) != verdict
	})
}

// on ends a clause with the links for which it is true, as in "yes over lan or wan". It adds nothing
// to a clause that is true for all of several links.
func (c race) on(clause string, links []string) string {
	if len(links) > 1 && len(links) == len(c.links) {
		return clause
	}
	var places []string
	if named := slices.DeleteFunc(slices.Clone(links), func(link string) bool { return link == "" }); len(named) > 0 {
		places = append(places, "over "+strings.Join(named, " or "))
	}
	if slices.Contains(links, "") {
		places = append(places, "without a link")
	}
	return clause + " " + strings.Join(places, " or ")
}

// answer has a sentence for each task, unless one sentence is true of all.
func (c race) answer() (a document.Answer) {
	var sentences, undecided []string
	var wins, losses int
	for _, task := range c.tasks {
		var clauses []string
		if links := c.linksWith(task, document.Holds); len(links) > 0 {
			clauses = append(clauses, c.on("yes", links))
			wins++
		}
		if links := c.linksWith(task, document.DoesNotHold); len(links) > 0 {
			clauses = append(clauses, c.on("no", links))
			losses++
		}
		if clauses != nil {
			sentences = append(sentences, fmt.Sprintf("For a %s, %s.", taskName(task), strings.Join(clauses, ", but ")))
		}
		if links := c.linksWith(task, document.Inconclusive); len(links) > 0 {
			undecided = append(undecided, c.on("for a "+taskName(task), links))
		}
	}
	a.Short = strings.Join(sentences, " ")
	switch {
	case sentences == nil && undecided == nil:
		return a
	case sentences == nil:
		a.Short = "This run cannot tell."
	case undecided != nil:
		a.Text = "This run cannot tell " + strings.Join(undecided, ", nor ") + ". "
	case losses == 0:
		a.Short = "Yes, everywhere in this run."
	case wins == 0:
		a.Short = "No, nowhere in this run."
	}
	a.Text += "With the scheme fetch, the client downloads its encrypted data and computes the result itself. " +
		"With 2S-DCLED it waits " + c.ratios(dcled, fetch) + " as long."
	if leads := c.ratios(jlBatched, dcled); leads != "" {
		a.Text += " With the tuned baseline it waits " + leads + " as long as with 2S-DCLED."
	}
	return a
}

func networkSection(r report.Selection) document.Section {
	c := newRace(r)
	if c.subjects == nil {
		return document.Section{}
	}
	payoffs := c.payoffs()
	return document.Section{
		ID: "network", Findings: c.payoffSentences(payoffs), Title: "Over a network, does delegating beat downloading the data?", Answer: c.answer(),
		Intro: "The servers are processes on the same machine, behind a simulated link. The link lan is like a local network, and wan like the internet. " +
			"A new program travels with its request, and a reused one is at the servers already. " +
			"The wait for one request leaves out storing the data: encrypting it, uploading it and, for the tuned baseline, making its tables. " +
			"A total adds that to k times the wait for one request. The client of fetch keeps nothing between requests, as it would otherwise need no server.",
		Charts: append(c.chart(), payoffs.chart()...), Tables: []table.Table{c.table(), payoffs.table()},
	}
}

func (c race) table() table.Table {
	t := table.Table{
		Title:   "The wait for one request, and its bytes in both directions",
		Columns: []table.Column{table.Label("program"), table.Label("scheme")},
	}
	for _, link := range c.links {
		t.Columns = append(t.Columns, table.Column{Name: linkName(link)})
	}
	t.Columns = append(t.Columns, table.Column{Name: "bytes"})
	for _, task := range c.tasks {
		var rows [][]table.Entry
		for _, s := range c.subjects {
			row := []table.Entry{table.Plain(c.Title(s.Scheme))}
			var bytes stats.Value
			for _, link := range c.links {
				row = append(row, report.Figure(c.value(s.Scheme, task, link, results.NsPerOp), table.Duration))
				if !bytes.OK() {
					bytes = c.value(s.Scheme, task, link, results.WireBytes)
				}
			}
			if bytes.OK() { // or else the scheme did not run this task
				rows = append(rows, append(row, report.Figure(bytes, table.Bytes)))
			}
		}
		table.AddGroup(&t, fmt.Sprintf("%s, n = %d", taskName(task), task.N), rows)
	}
	return t
}

func (c race) chart() []*chart.Chart {
	var panels []chart.Panel
	for _, task := range c.tasks {
		p := chart.Panel{
			Title: "A " + taskName(task), Subtitle: fmt.Sprintf("one request, n = %d", task.N),
			X: chart.Axis{Label: "the client's link", Linear: true}, Y: chart.Axis{Label: "waiting time", Time: true},
		}
		for _, link := range c.links {
			p.Categories = append(p.Categories, linkName(link))
		}
		for j, s := range c.subjects {
			series := chart.Series{Meaning: s.Scheme, Name: c.Title(s.Scheme), Scatter: true}
			aside := float64(2*j+1-len(c.subjects)) / 16 // so that equal waits do not hide each other
			for i, link := range c.links {
				series.Add(float64(i+1)+aside, c.value(s.Scheme, task, link, results.NsPerOp))
			}
			p.Series = append(p.Series, series)
		}
		panels = append(panels, p)
	}
	return chart.New("network", "How long the client waits for one request, by link.", panels...)
}
