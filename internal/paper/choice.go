package paper

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A need is something that a reader may want from a scheme.
type need struct {
	name  string
	op    results.Op // whose time decides among the schemes that meet the need
	meets func(results.Scheme) bool
}

// The short answer names the picks for the first mainNeeds.
const mainNeeds = 3

var needs = []need{
	{"for the fastest servers", results.Eval, func(results.Scheme) bool { return true }},
	{"to catch a wrong answer", results.Eval, func(s results.Scheme) bool { return s.Verifiable }},
	{"for the fastest client", results.Dec, func(results.Scheme) bool { return true }},
	{"for the fastest client with two servers", results.Dec, func(s results.Scheme) bool { return s.Servers == 2 }},
	{"for the fastest client that catches a wrong answer", results.Dec, func(s results.Scheme) bool { return s.Verifiable }},
	{"with only one server", results.Eval, func(s results.Scheme) bool { return s.Servers == 1 }},
}

// choiceSection picks, for each need, the scheme of the run that meets it in the least time.
func choiceSection(r report.Selection) document.Section {
	a := r.SchemeSection(table1Sizes)
	n, subjects := r.Contenders(table1Sizes)
	hasFetch := slices.ContainsFunc(subjects, func(s report.Subject) bool { return s.Scheme == fetch })
	subjects = slices.DeleteFunc(subjects, func(s report.Subject) bool {
		return r.Scheme(s.Scheme).Name == "" || r.Scheme(s.Scheme).Plaintext || s.Scheme == fetch
	})
	// A smaller message space is cheaper to compute in, and would win unfairly.
	fair := slices.DeleteFunc(slices.Clone(subjects), func(s report.Subject) bool { return hasSmallerMessages(r, s) })
	picks := table.Table{
		Title:   "The picks",
		Columns: []table.Column{table.Label("need"), {Name: "scheme", Left: true}, {Name: "decided by", Left: true}, {Name: "time"}, {Name: "ties with", Left: true}},
	}
	var main []string
	previous := ""
	for i, need := range needs {
		best, tied, ok := pickFor(r, need, fair, n)
		if !ok {
			continue
		}
		picks.Add(table.Plain(need.name), table.Plain(best.Name), table.Plain(string(need.op)), report.Figure(best.Value, table.Duration), table.Plain(listed(tied)))
		switch {
		case i >= mainNeeds:
		case best.Name == previous:
			main = append(main, "also "+need.name)
		default:
			main = append(main, withServers(r, best.Name)+" "+need.name)
		}
		previous = best.Name
	}
	if main == nil {
		return a
	}
	a.Title = "Which scheme should I pick?"
	a.Short = "Take " + listed(main) + "."
	a.Text = oneshareFinding(r, fair) + fmt.Sprintf("These picks compare the schemes of this run at n = %d and degree 2, for a repeated request", n)
	if len(fair) < len(subjects) {
		a.Text += ", and leave out those with a smaller message space than the paper's"
	}
	a.Text += ". "
	if hasFetch {
		a.Text += "fetch delegates nothing, and so is no pick. "
	}
	a.Text += fmt.Sprintf("A time matches another if the whole range of their ratio is under %v. It ties with a pick if it matches, or if this run cannot tell them apart.", matchMargin)
	a.Tables = slices.Insert(a.Tables, 0, picks)
	return a
}

// withServers names a scheme, with its servers if it needs more than the paper's two.
func withServers(r report.Selection, scheme string) string {
	if servers := r.Scheme(scheme).Servers; servers > 2 {
		return fmt.Sprintf("%s (%d servers)", scheme, servers)
	}
	return scheme
}

// pickFor returns the fastest scheme that meets a need, and the names of those that tie with it.
func pickFor(r report.Selection, need need, subjects []report.Subject, n int) (best report.Named, tied []string, ok bool) {
	var times []report.Named
	for _, s := range subjects {
		if time := r.Time(s, need.op, n); time.OK() && need.meets(r.Scheme(s.Scheme)) {
			times = append(times, report.Named{Name: s.Scheme, Value: time})
		}
	}
	if len(times) == 0 {
		return best, nil, false
	}
	best = slices.MinFunc(times, func(a, b report.Named) int { return report.CompareTimes(a.Value, b.Value) })
	for _, other := range times {
		ratio := other.Over(best.Value)
		if other.Name == best.Name || !ratio.OK() {
			continue
		}
		if report.IsTie(ratio) || matches(ratio, results.NsPerOp) == document.Holds {
			tied = append(tied, other.Name)
		}
	}
	return best, tied, true
}

// papersMessageBits is the size of the messages in the paper's experiments.
const papersMessageBits = 128

// hasSmallerMessages reports whether a subject is known to have fewer bits than the paper's.
func hasSmallerMessages(r report.Selection, s report.Subject) bool {
	bits, _ := r.MessageSpace(s.In(results.Key{}))
	return bits > 0 && bits < papersMessageBits
}

// matchMargin is the factor by which one scheme may cost more than another and still match it.
// The whole range of their ratio must lie below it.
const matchMargin = 1.2

// matches judges whether a cost matches or beats another. One sample gives a size exactly.
func matches(ratio stats.Value, unit results.Unit) document.Verdict {
	if unit != results.NsPerOp {
		return atMost(1).judgeRange(ratio.Lo, ratio.Hi)
	}
	return atMost(matchMargin).judge(ratio)
}

// A rivalCost is one cost of oneshare or voneshare at one n, judged against that of the paper's scheme.
type rivalCost struct {
	name    string
	verdict document.Verdict
}

// rivalCosts sets oneshare and voneshare against the paper's schemes on the same back end, in every
// column of the table of schemes. It is nil unless the run has all of them at this n.
func rivalCosts(r report.Selection, subjects []report.Subject, n int) (costs []rivalCost) {
	for i, rival := range [2]string{oneshare, voneshare} {
		at := slices.IndexFunc(subjects, func(s report.Subject) bool { return s.Scheme == rival })
		if at < 0 {
			return nil
		}
		own, papers := subjects[at], subjects[at]
		papers.Scheme = paperSchemes[i]
		for _, c := range report.CostColumns {
			ratio := r.Value(own.Key(c.Op, n), c.Unit).Over(r.Value(papers.Key(c.Op, n), c.Unit))
			if !ratio.OK() {
				return nil
			}
			costs = append(costs, rivalCost{rival + "'s " + c.Topic, matches(ratio, c.Unit)})
		}
	}
	return costs
}

// oneshareFinding sums up the [rivalCosts] at every n that has them, with a space after it.
func oneshareFinding(r report.Selection, subjects []report.Subject) string {
	var sizes []string
	names := map[document.Verdict][]string{}
	for _, n := range r.Evaluations().Sizes() {
		costs := rivalCosts(r, subjects, n)
		if costs != nil {
			sizes = append(sizes, strconv.Itoa(n))
		}
		for _, c := range costs {
			if !slices.Contains(names[c.verdict], c.name) {
				names[c.verdict] = append(names[c.verdict], c.name)
			}
		}
	}
	worse := names[document.DoesNotHold]
	undecided := slices.DeleteFunc(names[document.Inconclusive], func(name string) bool { return slices.Contains(worse, name) })
	where := "At n = " + listed(sizes) + ", "
	switch {
	case sizes == nil:
		return ""
	case len(worse) > 0 && len(undecided) > 0:
		return "The paper's schemes beat " + listed(worse) + " at some n, and this run cannot tell for " + listed(undecided) + ". "
	case len(worse) > 0:
		return "The paper's schemes beat " + listed(worse) + " at some n. In every other cost, oneshare and voneshare are as good. "
	case len(undecided) > 0:
		return "This run cannot tell whether the paper's schemes beat " + listed(undecided) + ". "
	}
	return where + "oneshare and voneshare match or beat the paper's schemes in Enc, Eval, Dec, storage and traffic. "
}
