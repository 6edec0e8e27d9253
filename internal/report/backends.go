package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A ranking orders the back ends by the time of one scheme's Eval. It takes the scheme and the conditions that
// the most back ends ran with.
type ranking struct {
	Selection
	schemes []string // that scheme, and then one with tags if that ran on several back ends too
	leagues []league
}

// A league is a group of back ends that are ranked together because they use the same prime. A smaller prime is
// cheaper to compute with, so one list of all would be unfair. Back ends that are alone at their prime share a
// last league, [otherPrimes].
type league struct {
	name  string
	evals []results.Key // each back end's Eval, the fastest first
}

const otherPrimes = "other primes"

var rankedOps = []results.Op{results.Enc, results.Eval, results.Dec}

// hasTags reports whether a scheme verifies with tags. Only then does its chance of a forgery depend on the
// prime.
func (r Selection) hasTags(scheme string) bool {
	return r.Scheme(scheme).Verifiable && strings.Contains(r.Scheme(scheme).Assumption, "PRF")
}

// withoutField returns a cell without its back end and its prime.
func withoutField(k results.Key) results.Key {
	return cell.Prime.Without(Subject{Scheme: k.Scheme}.In(k))
}

func (r Selection) rankBackends() ranking {
	evals := r.Op(results.Eval).Where(func(k results.Key) bool { return r.primeOf(k) != nil })
	// Each contest holds Evals that differ only in their back end and prime. Take the one with the most cells.
	// Among equals prefer a scheme that encrypts, and then the largest n.
	contests := evals.groups(withoutField)
	slices.Reverse(contests) // so that of equals, the first scheme is taken
	contest := MostOf(contests, func(c Selection) int {
		score := 2 * len(c.Keys)
		if !r.Scheme(c.Keys[0].Scheme).Plaintext {
			score++
		}
		return score<<24 + c.Keys[0].N
	})
	g := ranking{Selection: r, schemes: contest.Schemes()}
	tagged := evals.Where(func(k results.Key) bool {
		return r.hasTags(k.Scheme) && k.Scheme != g.schemes[0] && slices.Contains(contest.Keys, cell.Scheme.With(k, g.schemes[0]))
	})
	slices.Reverse(tagged.Keys)
	if tagged = tagged.largestGroup(withoutField); len(tagged.Keys) > 1 {
		g.schemes = append(g.schemes, tagged.Schemes()...)
	}

	others := league{name: otherPrimes}
	for _, same := range contest.groups(func(k results.Key) results.Key { return results.Key{Extra: r.valueOf(cell.Prime, k)} }) {
		switch first := same.Keys[0]; {
		case !r.hasOtherPrime(first):
			g.leagues = slices.Insert(g.leagues, 0, league{"the default prime", same.Keys})
		case len(same.Keys) > 1:
			g.leagues = append(g.leagues, league{cell.Prime.Phrase(r.valueOf(cell.Prime, first)), same.Keys})
		default:
			others.evals = append(others.evals, first)
		}
	}
	if len(others.evals) > 0 {
		g.leagues = append(g.leagues, others)
	}
	for _, l := range g.leagues {
		g.sortBy(l.evals, g.schemes[0], results.Eval)
	}
	return g
}

// time returns the time of another scheme or operation, on the back end and under the conditions of the cell
// eval.
func (g ranking) time(eval results.Key, scheme string, op results.Op) stats.Value {
	eval.Scheme = scheme
	return g.Value(cell.OfOperation(eval, op), results.NsPerOp)
}

func (g ranking) sortBy(evals []results.Key, scheme string, op results.Op) {
	slices.SortStableFunc(evals, func(a, b results.Key) int {
		return cmp.Compare(g.time(a, scheme, op).Median, g.time(b, scheme, op).Median)
	})
}

func (g ranking) all() (evals []results.Key) {
	for _, l := range g.leagues {
		evals = append(evals, l.evals...)
	}
	return evals
}

// BackendSection returns the section that ranks the back ends. Back ends at different primes are ranked
// separately.
func (r Selection) BackendSection() document.Section {
	g := r.rankBackends()
	if len(g.all()) < 2 {
		return r.fieldSection()
	}
	const caption = "The back ends from the fastest, each with its range, and with the bits of its prime or the chance of a forgery. " +
		"The time axis is logarithmic."
	sentences := g.sentences()
	return document.Section{
		ID: "backends", Title: "Which back end should I take?", Answer: document.Answer{Short: sentences[0]}, Findings: sentences[1:],
		Charts: chart.New("backends", caption, g.panels()...),
		Tables: []table.Table{g.table("Back ends by their Eval (" + g.conditions() + ")")},
	}
}

// fieldSection replaces the ranking in a run with too few back ends for one. It still lists any prime but the
// default, since the prime decides how large a result can be and how likely a forgery is.
func (r Selection) fieldSection() document.Section {
	fields := Distinct(r.Where(r.hasOtherPrime), func(k results.Key) results.Key {
		return cell.Prime.With(results.Key{Backend: k.Backend}, cell.Prime.Of(k))
	})
	g := ranking{Selection: r, leagues: []league{{evals: fields}}}
	return document.Section{ID: "backends", Title: "Back ends", Tables: []table.Table{g.table("Fields at other primes than the default")}}
}

func (g ranking) conditions() string { return cell.Describe(withoutField(g.all()[0])) }

// sentences names the fastest back end of each league, and says what limits its speed.
func (g ranking) sentences() (sentences []string) {
	for _, l := range g.leagues {
		if len(l.evals) > 1 && l.name != otherPrimes {
			sentences = append(sentences, "At "+l.name+", "+g.lead(l.evals[0], g.runnerUp(l)))
		}
	}
	// The sentences so far may not name the fastest of all, or set it against the first league.
	all := g.all()
	first := all[0]
	g.sortBy(all, g.schemes[0], results.Eval)
	if all[0] != first {
		sentences = append(sentences, "Across the primes, "+g.lead(all[0], first))
	} else if len(sentences) == 0 {
		sentences = append(sentences, "Across the primes, "+g.lead(first, all[1]))
	}
	for _, l := range g.leagues {
		if text := g.bounds(l.evals[0]); text != "" {
			sentences = append(sentences, text)
		}
	}
	return sentences
}

// runnerUp returns the back end that a league's fastest is compared with. That is the one that --against names,
// if it is further down. But it is the second fastest if none is named, or if the first two tie.
func (g ranking) runnerUp(l league) results.Key {
	isNamed := func(k results.Key) bool { return g.named == reference{cell.Backend, k.Backend} }
	if i := slices.IndexFunc(l.evals, isNamed); i > 1 && !IsTie(g.eval(l.evals[1]).Over(g.eval(l.evals[0]))) {
		return l.evals[i]
	}
	return l.evals[1]
}

func (g ranking) eval(k results.Key) stats.Value { return g.Value(k, results.NsPerOp) }

// lead says how far the Eval of one back end is ahead of another's.
func (g ranking) lead(leader, second results.Key) string {
	if slices.ContainsFunc(g.all(), func(k results.Key) bool { return areDisputed(g.eval(k), g.eval(leader)) }) {
		return "the core was too busy to tell which has the fastest Eval."
	}
	lead := g.eval(second).Over(g.eval(leader))
	note := g.SpacesNote([]results.Key{leader, second}, g.name)
	if !lead.OK() || IsTie(lead) {
		return fmt.Sprintf("%s and %s have the fastest Eval, and are too close to tell apart.%s", g.name(leader), g.name(second), note)
	}
	ratio := table.Marked(lead, table.Times) + ranNote(g.eval(second), g.eval(leader))
	return fmt.Sprintf("%s has the fastest Eval, ahead of %s by %s.%s", g.name(leader), g.name(second), ratio, note)
}

// name returns the name of a cell's back end, with the prime if that is not the back end's own.
func (g ranking) name(k results.Key) string {
	if prime := cell.Prime.Of(k); prime != "" {
		return k.Backend + " at " + cell.Prime.Short(prime)
	}
	return k.Backend
}

func (g ranking) forgery(k results.Key) string { return table.Forgery(g.primeOf(k), cell.DegreeOf(k)) }

func (g ranking) heading(scheme string) string {
	if g.hasTags(scheme) {
		return scheme + " (tags)"
	}
	return scheme
}

func (g ranking) table(title string) table.Table {
	t := table.Table{
		Title:   title,
		Columns: append([]table.Column{table.Label("back end")}, table.Named("bits", "forgery")...),
		Notes: []string{"Forgery is the chance that a forged answer passes the tags: the degree over p - 1, to the nearest power of two. " +
			"A smaller prime also holds smaller results."},
	}
	for _, scheme := range g.schemes {
		for _, op := range rankedOps {
			t.Columns = append(t.Columns, table.Column{Group: g.heading(scheme), Name: string(op)})
		}
	}
	for _, l := range g.leagues {
		for i, k := range l.evals {
			row := []table.Entry{table.Plain(g.name(k)), table.Whole(g.primeOf(k).BitLen()), table.Plain(g.forgery(k))}
			if k.Backend == g.Header.Auto && !g.hasOtherPrime(k) {
				row[0].Text += " (auto)"
			}
			for _, scheme := range g.schemes {
				for _, op := range rankedOps {
					row = append(row, Figure(g.time(k, scheme, op), table.Duration))
				}
			}
			if i == 0 && len(g.leagues) > 1 {
				t.Rows = append(t.Rows, table.Row{Entries: []table.Entry{table.Plain("At " + l.name + ":")}, Break: true, Aside: true})
			}
			t.Add(row...)
		}
	}
	return withoutEmptyColumns(t)
}

// panels returns a panel of bars for each scheme and operation. A gap separates the leagues, and a back end
// that was not measured gets no bar.
func (g ranking) panels() (panels []chart.Panel) {
	for _, scheme := range g.schemes {
		for _, op := range rankedOps {
			p := chart.Panel{Title: string(op), Subtitle: joinPresent(g.heading(scheme), g.conditions()), Y: chart.TimeAxis, Bars: true}
			p.X.Label = "back end (bits)"
			detail := func(k results.Key) string { return fmt.Sprint(g.primeOf(k).BitLen()) }
			if g.hasTags(scheme) {
				p.X.Label = "back end (forgery)"
				detail = g.forgery
			}
			for _, l := range g.leagues {
				bars := chart.Series{Name: "at " + l.name, Meaning: "back ends at " + l.name, Scatter: true}
				evals := slices.DeleteFunc(slices.Clone(l.evals), func(k results.Key) bool { return !g.time(k, scheme, op).OK() })
				g.sortBy(evals, scheme, op)
				if len(evals) > 0 && len(p.Categories) > 0 {
					p.Categories = append(p.Categories, "")
				}
				for _, k := range evals {
					p.Categories = append(p.Categories, k.Backend+" ("+detail(k)+")")
					bars.Add(float64(len(p.Categories)), g.time(k, scheme, op))
				}
				p.Series = append(p.Series, bars)
			}
			if len(p.Categories) > 1 { // one bar ranks nothing
				panels = append(panels, p)
			}
		}
	}
	return panels
}
