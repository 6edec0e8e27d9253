package report

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A degreeSweep holds the schemes that were evaluated above degree 2.
type degreeSweep struct {
	Selection
	schemes []Subject
	degrees []int
}

func (r Selection) degreeSection() document.Section {
	evals := r.Op(results.Eval).Where(IsUsual)
	higher := evals.Where(func(k results.Key) bool { return k.Degree > 2 })
	subjects := Picks(higher.Fastest, higher.Schemes()...)
	d := degreeSweep{higher.Of(subjects...), subjects, sorted(evals.Of(subjects...), cell.DegreeOf)}
	return document.Section{
		ID: "degree", Title: "What does a higher degree cost?", Answer: d.answer(),
		Charts: d.chart(), Tables: []table.Table{d.timeTable()},
	}
}

// size is the largest n among those with the most cells.
func (d degreeSweep) size() int {
	return MostOf(d.Sizes(), func(n int) int { return len(d.Where(func(k results.Key) bool { return k.N == n }).Keys) })
}

func (d degreeSweep) answer() document.Answer {
	n := d.size()
	own := d.Where(func(k results.Key) bool { return k.N == n && !d.Scheme(k.Scheme).Plaintext })
	if len(own.Keys) == 0 {
		return document.Answer{}
	}
	degree := slices.Max(sorted(own, cell.DegreeOf))
	var times []Named
	for _, s := range own.Subjects() {
		times = append(times, Named{s.Scheme, d.get(s, results.Eval, n, degree, results.NsPerOp)})
	}
	return document.Answer{
		Short: fmt.Sprintf("At degree %d and n = %d, Eval takes %s.", degree, n, Span(times, table.Duration)),
		Text: fmt.Sprintf("That program has %s times as many terms as a quadratic one. Eval adds up the times of all servers, and some schemes need more at a higher degree.",
			table.Number(DenseTerms(n, degree)/DenseTerms(n, 2))),
	}
}

func (d degreeSweep) get(s Subject, op results.Op, n, degree int, unit results.Unit) stats.Value {
	return d.Value(s.In(results.Key{Op: op, N: n, Degree: degree}), unit)
}

func (d degreeSweep) timeTable() table.Table {
	n := d.size()
	t := table.Table{
		Title:   "Time by degree, at n = " + strconv.Itoa(n),
		Columns: slices.Concat([]table.Column{table.Label("scheme")}, table.ColumnsFor("Eval", "d", d.degrees), table.ColumnsFor("Dec", "d", d.degrees)),
	}
	for _, s := range d.schemes {
		row := []table.Entry{table.Plain(s.Scheme)}
		for _, op := range []results.Op{results.Eval, results.Dec} {
			for _, degree := range d.degrees {
				row = append(row, table.Figure(d.get(s, op, n, degree, results.NsPerOp), table.Duration))
			}
		}
		t.Add(row...)
	}
	return t
}

// storage is the size of one input's shares, which is the same at every n.
func (d degreeSweep) storage(s Subject, degree int) stats.Value {
	for _, n := range d.Sizes() {
		if f := d.get(s, results.Enc, n, degree, results.ShareBytes); f.OK() {
			return f
		}
	}
	return stats.Value{}
}

func (d degreeSweep) chart() []*chart.Chart {
	if len(d.degrees) < 2 {
		return nil
	}
	n := d.size()
	panel := func(heading, subheading string, y chart.Axis, value func(Subject, int) stats.Value) chart.Panel {
		p := chart.Panel{Title: heading, Subtitle: subheading, X: chart.DegreeAxis, Y: y}
		for _, s := range d.schemes {
			look := chart.AnyLook // the run's own numbering would give these few schemes the same colours
			if d.Scheme(s.Scheme).Plaintext {
				look = chart.Muted
			}
			p.Series = append(p.Series, chart.Line(look, s.Scheme, d.degrees, func(degree int) stats.Value { return value(s, degree) }))
		}
		return p
	}
	timed := func(op results.Op) chart.Panel {
		return panel(string(op), "n = "+strconv.Itoa(n), chart.TimeAxis,
			func(s Subject, degree int) stats.Value { return d.get(s, op, n, degree, results.NsPerOp) })
	}
	return chart.New("degree", "The cost of a dense program, by its degree.", timed(results.Eval), timed(results.Dec),
		panel("Storage", "all servers added up", chart.Axis{Label: "bytes per input"}, d.storage))
}
