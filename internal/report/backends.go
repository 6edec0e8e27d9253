package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A lineUp is the Eval of one scheme on several back ends.
type lineUp struct {
	Selection
	base results.Key // without back end and n
}

func lineUpOf(k results.Key) results.Key {
	k.Backend = ""
	k.Bignum = ""
	k.N = 0
	return k
}

// lineUps returns the schemes that ran on the most back ends.
func (r Selection) lineUps() []lineUp {
	var widest []lineUp
	most := 2
	evals := r.Op(results.Eval)
	for _, base := range Distinct(evals, lineUpOf) {
		l := lineUp{evals.Where(func(k results.Key) bool { return lineUpOf(k) == base }), base}
		switch count := len(l.Subjects()); {
		case count > most:
			widest = []lineUp{l}
			most = count
		case count == most:
			widest = append(widest, l)
		}
	}
	// The first is drawn, so it should be one that encrypts.
	if i := slices.IndexFunc(widest, func(l lineUp) bool { return !r.Scheme(l.base.Scheme).Plaintext }); i > 0 {
		widest[0], widest[i] = widest[i], widest[0]
	}
	return widest
}

func (r Selection) backendSection(brief bool) document.Section {
	s := document.Section{ID: "backends", Title: "Back ends"}
	lineUps := r.lineUps()
	if len(lineUps) > 0 {
		s.Title = "Which back end is the fastest?"
		s.Answer = lineUps[0].answer()
		s.Charts = lineUps[0].chart()
	}
	for _, l := range lineUps {
		s.Tables = append(s.Tables, l.tables()...)
	}
	if brief && len(s.Tables) > 0 {
		s.Tables = s.Tables[:1]
	}
	// A field of another size changes what a result is worth, even if it is the only one.
	if len(lineUps) > 0 || slices.ContainsFunc(r.fields(), hasOtherPrime) {
		s.Tables = table.Present(append(s.Tables, r.fieldTable())...)
	}
	return s
}

// hasOtherPrime reports whether a back end is known not to use the default prime.
func hasOtherPrime(b results.Backend) bool {
	return b.Modulus != nil && b.Modulus.Cmp(field.P128().Big()) != 0
}

func (l lineUp) answer() document.Answer {
	rivals := func(n int) int { return len(l.Where(func(k results.Key) bool { return k.N == n }).Keys) }
	n := MostOf(l.Sizes(), rivals)
	if rivals(n) < 2 {
		return document.Answer{}
	}
	var all, usual []Named
	for _, s := range l.Subjects() {
		cost := Named{s.Library(), l.perTerm(s, n)}
		all = append(all, cost)
		if !hasOtherPrime(l.Backend(s.Backend)) {
			usual = append(usual, cost)
		}
	}
	fastest := fastestOf(all)
	a := document.Answer{
		Short: "The fastest is " + strings.Join(fastest, " or ") + ".",
		Text:  fmt.Sprintf("In %s at n = %d, the nanoseconds per term run %s.", l.name(), n, Span(all, table.Number)),
	}
	best := fastestOf(usual)
	if best != nil && best[0] != fastest[0] {
		a.Short = fmt.Sprintf("The fastest is %s at the default prime of 128 bits, and %s at any prime.", strings.Join(best, " or "), strings.Join(fastest, " or "))
	}
	if len(fastest) > 1 || len(best) > 1 {
		a.Text += ` Back ends joined by "or" are too close to tell apart.`
	}
	if len(usual) < len(all) {
		a.Text += " The primes differ. With a smaller one a result holds fewer bits, and a forged answer is likelier to be accepted."
	}
	return a
}

// fastestOf names the least of the times, and then those that tie with it.
func fastestOf(times []Named) []string {
	best, _, ok := Extremes(times)
	if !ok {
		return nil
	}
	names := []string{best.Name}
	for _, other := range times {
		if other.OK() && other.Name != best.Name && IsTie(other.Over(best.Value)) {
			names = append(names, other.Name)
		}
	}
	return names
}

func (l lineUp) eval(s Subject, n int) stats.Value {
	k := s.In(l.base)
	k.N = n
	return l.Value(k, results.NsPerOp)
}

func (l lineUp) perTerm(s Subject, n int) stats.Value {
	k := l.base
	k.N = n
	return l.eval(s, n).Per(termsOf(k))
}

// reference is the slowest back end that reduces after every product, or else the first.
func (l lineUp) reference() Subject {
	textbook := l.Where(func(k results.Key) bool { return l.Backend(k.Backend).Textbook }).Subjects()
	if len(textbook) == 0 {
		return l.Subjects()[0]
	}
	return slices.MinFunc(textbook, func(a, b Subject) int { return cmp.Compare(l.Backend(a.Backend).Rank, l.Backend(b.Backend).Rank) })
}

func (l lineUp) name() string {
	if d := cell.Describe(l.base); d != "" {
		return l.Title(l.base.Scheme) + " Eval (" + d + ")"
	}
	return l.Title(l.base.Scheme) + " Eval"
}

// A measure is one way to compare back ends.
type measure struct {
	name   string
	value  func(Subject, int) stats.Value
	format func(float64) string
}

func (l lineUp) measures() []measure {
	reference := l.reference()
	speed := func(s Subject, n int) stats.Value {
		f := l.eval(reference, n).Over(l.eval(s, n))
		if s == reference {
			f.Lo, f.Hi = f.Median, f.Median
		}
		return f
	}
	return []measure{{"ns per term", l.perTerm, table.Number}, {"speed relative to " + reference.Library(), speed, table.Times}}
}

func (l lineUp) tables() []table.Table {
	var tables []table.Table
	for _, m := range l.measures() {
		t := table.Table{
			Title:   l.name() + ": " + m.name,
			Columns: append([]table.Column{table.Label("back end")}, table.ColumnsFor("", "n", l.Sizes())...),
		}
		for _, s := range l.Subjects() {
			row := []table.Entry{table.Plain(s.Library())}
			for _, n := range l.Sizes() {
				row = append(row, table.Figure(m.value(s, n), m.format))
			}
			t.Add(row...)
		}
		tables = append(tables, t)
	}
	return tables
}

func (l lineUp) chart() []*chart.Chart {
	var panels []chart.Panel
	for i, m := range l.measures() {
		p := chart.Panel{Title: []string{"Cost", "Speed"}[i], Subtitle: l.name(), X: chart.InputsAxis, Y: chart.Axis{Label: m.name}}
		for _, s := range l.Subjects() {
			p.Series = append(p.Series, chart.Line(l.backendLooks[s.Backend], s.Library(), l.Sizes(), func(n int) stats.Value { return m.value(s, n) }))
		}
		panels = append(panels, p)
	}
	return chart.New("backends", "The servers' time on each back end.", panels...)
}

// fields lists the field back ends that have cells.
func (r Selection) fields() []results.Backend {
	used := Distinct(r, func(k results.Key) string { return k.Backend })
	return slices.DeleteFunc(slices.Clone(r.Header.Backends), func(b results.Backend) bool { return !slices.Contains(used, b.Name) })
}

func (r Selection) fieldTable() table.Table {
	t := table.Table{
		Title:   "Fields",
		Columns: append([]table.Column{table.Label("back end")}, table.Named("bits of p", "forgery bound")...),
		Notes: []string{"In a verifiable scheme of degree d, one forged answer passes with probability " +
			"at most d/(p-1). The forgery bound is that probability for d = 2, to the nearest power of two."},
	}
	var textbook []string
	for _, b := range r.fields() {
		name := table.Plain(b.Name)
		if b.Name == r.Header.Auto {
			name.Note = "(auto)"
		}
		if r.Backend(b.Name).Textbook {
			textbook = append(textbook, b.Name)
		}
		t.Add(name, table.Whole(b.Modulus.BitLen()), table.Plain(table.Forgery(b.Modulus, 2)))
	}
	if len(textbook) > 0 {
		t.Notes = append(t.Notes, "These back ends reduce modulo p after every product: "+strings.Join(textbook, ", ")+".")
	}
	return t
}
