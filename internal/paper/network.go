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

// A race is the waits for a single request over gRPC, at one n, on each link of a run.
type race struct {
	report.Selection
	n        int
	links    []string // from the fastest; "" is none
	subjects []report.Subject
}

var (
	raceSchemes  = []string{dcled, vdcled, jlBatched, paillierBatched, fetch}
	racePrograms = []string{results.NewProgram, results.ReusedProgram}
)

// newRace takes the largest n that was measured on a link. It has no subjects if none was.
func newRace(r report.Selection) race {
	singles := r.Op(results.Wait).Where(func(k results.Key) bool {
		usual := k.Degree == 0 && report.IsUsual(report.Repeated(cell.Link.Without(k)))
		return usual && k.Requests == 1 && k.Workers == 1 && k.Transport == results.GRPC && k.Program != "" && slices.Contains(raceSchemes, k.Scheme)
	})
	sizes := singles.Where(func(k results.Key) bool { return cell.Link.Of(k) != "" }).Sizes()
	if len(sizes) == 0 {
		return race{}
	}
	c := race{n: slices.Max(sizes)}
	c.Selection = singles.Where(func(k results.Key) bool { return k.N == c.n })
	c.subjects = report.Picks(c.Fastest, raceSchemes...)
	c.links = report.Distinct(c.Selection, cell.Link.Of)
	slices.SortStableFunc(c.links, func(a, b string) int { return cmp.Compare(lineOf(a).Transfer(1e6), lineOf(b).Transfer(1e6)) })
	return c
}

func lineOf(link string) cell.Line { return cell.LineOf(cell.Link.With(results.Key{}, link)) }

func linkName(link string) string { return cmp.Or(link, "no link") }

func (c race) value(scheme, program, link string, unit results.Unit) stats.Value {
	s, _ := c.Fastest(scheme)
	k := results.Key{Op: results.Wait, N: c.n, Program: program, Requests: 1, Workers: 1, Transport: results.GRPC}
	return c.Value(s.In(cell.Link.With(k, link)), unit)
}

// over returns how many times as long the client waits with one scheme as with another.
func (c race) over(scheme, other, program, link string) stats.Value {
	return c.value(scheme, program, link, results.NsPerOp).Over(c.value(other, program, link, results.NsPerOp))
}

func networkAnswer(r report.Selection) document.Answer {
	a := document.Answer{Question: "Over a network, does delegating beat downloading the data?"}
	c := newRace(r)
	places := map[document.Verdict][]string{}
	var figures []string
	for _, program := range racePrograms {
		var ratios []string
		links := map[document.Verdict][]string{}
		for _, link := range c.links {
			if ratio := c.over(dcled, fetch, program, link); ratio.OK() {
				verdict := atMost(1).judge(ratio)
				links[verdict] = append(links[verdict], linkName(link))
				ratios = append(ratios, table.Marked(ratio, table.Times)+" on "+linkName(link))
			}
		}
		for verdict, names := range links {
			places[verdict] = append(places[verdict], fmt.Sprintf("a %s program on %s", program, listed(names)))
		}
		if ratios != nil {
			figures = append(figures, fmt.Sprintf("for a %s program, %s", program, listed(ratios)))
		}
	}
	wins := places[document.Holds]
	undecided := places[document.Inconclusive]
	switch {
	case figures == nil:
		return a
	case wins == nil && undecided == nil:
		a.Short = "No, nowhere in this run."
	case wins == nil:
		a.Short = "No; for " + listed(undecided) + " this run cannot tell them apart."
	case undecided == nil && places[document.DoesNotHold] == nil:
		a.Short = "Yes, everywhere in this run."
	default:
		a.Short = "Only for " + listed(wins) + "."
	}
	if wins != nil && undecided != nil {
		a.Text = "This run cannot tell for " + listed(undecided) + ". "
	}
	a.Text += fmt.Sprintf("With fetch, the client downloads its encrypted data and computes at home. At n = %d it waits this many times as long with 2S-DCLED: %s.%s",
		c.n, strings.Join(figures, "; "), c.leadText())
	return a
}

// leadText says what is left of the lead over the tuned baseline, in a sentence with a space before it.
func (c race) leadText() string {
	var parts []string
	for _, program := range racePrograms {
		var leads []string
		for _, link := range c.links {
			if lead := c.over(jlBatched, dcled, program, link); lead.OK() {
				leads = append(leads, table.Marked(lead, table.Times)+" on "+linkName(link))
			}
		}
		if leads != nil {
			parts = append(parts, fmt.Sprintf("for a %s program, %s", program, listed(leads)))
		}
	}
	if parts == nil {
		return ""
	}
	return " With the tuned baseline it waits this many times as long as with 2S-DCLED: " + strings.Join(parts, "; ") + "."
}

func networkSection(r report.Selection) document.Section {
	c := newRace(r)
	if c.subjects == nil {
		return document.Section{}
	}
	return document.Section{
		ID: "network", Title: "Our own question: the network",
		Intro: "How long a client waits for one request, from sending it to holding the result. The servers are processes on the same machine, and the " +
			"client's traffic with all of them shares one simulated line: lan has 1 Gbit/s and a round trip of 1 ms, and wan 100 Mbit/s and 40 ms. " +
			"A new program travels with its request. A reused one is at the servers already, and is evaluated on new data. " +
			"With fetch no program travels: the client downloads the data and evaluates it. Encrypting and storing the data are left out for all.",
		Charts: c.chart(), Tables: table.Finish(c.table()),
	}
}

func (c race) table() table.Table {
	t := table.Table{
		Title:   fmt.Sprintf("The wait for one request at n = %d, and its bytes in both directions", c.n),
		Columns: []table.Column{table.Label("program"), table.Label("scheme")},
	}
	for _, link := range c.links {
		t.Columns = append(t.Columns, table.Column{Name: linkName(link)})
	}
	t.Columns = append(t.Columns, table.Column{Name: "bytes"})
	for _, program := range racePrograms {
		for _, s := range c.subjects {
			row := []table.Entry{table.Plain(program), table.Plain(c.Title(s.Scheme))}
			var bytes stats.Value
			for _, link := range c.links {
				row = append(row, table.Figure(c.value(s.Scheme, program, link, results.NsPerOp), table.Duration))
				if !bytes.OK() {
					bytes = c.value(s.Scheme, program, link, results.WireBytes)
				}
			}
			t.Add(append(row, table.Figure(bytes, table.Bytes))...)
		}
	}
	return t
}

func (c race) chart() []*chart.Chart {
	var panels []chart.Panel
	for _, program := range racePrograms {
		p := chart.Panel{
			Title: "A " + program + " program", Subtitle: fmt.Sprintf("one request, n = %d", c.n),
			X: chart.Axis{Label: "the client's link", Linear: true}, Y: chart.Axis{Label: "waiting time", Time: true},
		}
		for _, link := range c.links {
			p.Categories = append(p.Categories, linkName(link))
		}
		for j, s := range c.subjects {
			series := chart.Series{Look: chart.Look(j + 1), Name: c.Title(s.Scheme), Scatter: true}
			aside := float64(2*j+1-len(c.subjects)) / 16 // so that equal waits do not hide each other
			for i, link := range c.links {
				series.Add(float64(i+1)+aside, c.value(s.Scheme, program, link, results.NsPerOp))
			}
			p.Series = append(p.Series, series)
		}
		panels = append(panels, p)
	}
	return chart.New("network", "How long the client waits for one request, by link.", panels...)
}
