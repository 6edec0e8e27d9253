package report

import (
	"fmt"
	"slices"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// referenceBackend is what the speed of the others is relative to.
const referenceBackend = "big"

// A lineUp is the Eval of one scheme on several back ends.
type lineUp struct {
	selection
	base results.Key // without back end and n
}

func lineUpOf(k results.Key) results.Key {
	k.Backend, k.Bignum, k.N = "", "", 0
	return k
}

// lineUps returns the schemes that ran on the most back ends, 2S-DCLED first.
func (r selection) lineUps() []lineUp {
	var widest []lineUp
	most := 2
	evals := r.op(results.Eval)
	for _, base := range distinct(evals, lineUpOf) {
		l := lineUp{evals.where(func(k results.Key) bool { return lineUpOf(k) == base }), base}
		switch count := len(l.subjects()); {
		case count > most:
			widest, most = []lineUp{l}, count
		case count == most && base.Scheme == dcled:
			widest = slices.Insert(widest, 0, l)
		case count == most:
			widest = append(widest, l)
		}
	}
	return widest
}

func (r selection) backendSection() Section {
	s := Section{
		ID: "backends", Title: "Back ends",
		Intro: "The same scheme on each implementation of the field. big and gmp reduce after every product, " +
			"as the paper's program does. The fields differ in size, and with it the chance of a forgery.",
	}
	lineUps := r.lineUps()
	if len(lineUps) == 0 {
		return s
	}
	s.Chart = lineUps[0].chart()
	for _, l := range lineUps {
		s.Tables = append(s.Tables, l.tables()...)
	}
	s.Tables = finish(append(s.Tables, lineUps[0].fieldTable())...)
	return s
}

func (l lineUp) eval(s subject, n int) Value {
	k := s.in(l.base)
	k.N = n
	return l.cells.get(k, results.NsPerOp)
}

func (l lineUp) perTerm(s subject, n int) Value {
	return l.eval(s, n).Per(terms(n, degreeOf(l.base)))
}

// reference is big or, in a run without it, gmp or else the first back end.
func (l lineUp) reference() subject {
	s, _ := l.pick(l.base.Scheme, referenceBackend, "gmp")
	return s
}

func (l lineUp) name() string {
	if d := describe(l.base); d != "" {
		return title(l.base.Scheme) + " Eval (" + d + ")"
	}
	return title(l.base.Scheme) + " Eval"
}

// A measure is one way to compare back ends.
type measure struct {
	name   string
	value  func(subject, int) Value
	format func(float64) string
}

func (l lineUp) measures() []measure {
	reference := l.reference()
	speed := func(s subject, n int) Value {
		f := l.eval(reference, n).Over(l.eval(s, n))
		if s == reference {
			f.Lo, f.Hi = f.Median, f.Median
		}
		return f
	}
	return []measure{{"ns a term", l.perTerm, table.Number}, {"speed relative to " + reference.library(), speed, table.Times}}
}

func (l lineUp) tables() []table.Table {
	var tables []table.Table
	for _, m := range l.measures() {
		t := table.Table{
			Title:   l.name() + ": " + m.name,
			Columns: append([]table.Column{table.Label("back end")}, columns("", "n", l.sizes())...),
		}
		for _, s := range l.subjects() {
			row := []table.Entry{table.Plain(s.library())}
			for _, n := range l.sizes() {
				row = append(row, entry(m.value(s, n), m.format))
			}
			t.Add(row...)
		}
		tables = append(tables, t)
	}
	return tables
}

func (l lineUp) chart() *Chart {
	var panels []Panel
	for i, m := range l.measures() {
		p := Panel{Title: []string{"Cost", "Speed"}[i], Subtitle: l.name(), X: inputsAxis, Y: Axis{Label: m.name}}
		for _, s := range l.subjects() {
			p.Series = append(p.Series, series(s.backend, s.library(), l.sizes(), func(n int) Value { return m.value(s, n) }))
		}
		panels = append(panels, p)
	}
	return chart("backends", "The servers' time on each back end.", panels...)
}

func (l lineUp) fieldTable() table.Table {
	degree := degreeOf(l.base)
	t := table.Table{
		Title:   "Fields",
		Columns: append([]table.Column{table.Label("back end")}, named("bits of p", "forgery bound")...),
		Notes: []string{fmt.Sprintf("In a verifiable scheme of degree d, one forged answer passes with probability "+
			"at most d/(p-1). It is given for d = %d, to the nearest power of two.", degree)},
	}
	for _, b := range l.header.Backends {
		if slices.ContainsFunc(l.keys, func(k results.Key) bool { return k.Backend == b.Name }) {
			name := table.Plain(b.Name)
			if b.Name == l.header.Auto {
				name.Note = "(auto)"
			}
			t.Add(name, number(b.Modulus.BitLen()), table.Plain(table.Forgery(b.Modulus, degree)))
		}
	}
	return t
}
