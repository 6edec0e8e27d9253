package report

import (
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
		ID: "degree", Title: "Higher degrees",
		Intro:  "These programs are dense: they have every possible term, which makes binomial(n+d, d) terms for degree d and n inputs.",
		Charts: d.chart(),
		Tables: table.Finish(d.timeTable(), d.storageTable()),
	}
}

func (d degreeSweep) get(s Subject, op results.Op, n, degree int, unit results.Unit) stats.Value {
	return d.Value(s.In(results.Key{Op: op, N: n, Degree: degree}), unit)
}

func (d degreeSweep) timeTable() table.Table {
	t := table.Table{
		Title: "Time by degree",
		Columns: slices.Concat([]table.Column{table.Label("scheme"), table.NumberLabel("d")},
			table.ColumnsFor("Eval", "n", d.Sizes()), table.ColumnsFor("Dec", "n", d.Sizes())),
	}
	for _, s := range d.schemes {
		var rows [][]table.Entry
		for _, degree := range d.degrees {
			row := []table.Entry{table.Whole(degree)}
			for _, op := range []results.Op{results.Eval, results.Dec} {
				for _, n := range d.Sizes() {
					row = append(row, table.Figure(d.get(s, op, n, degree, results.NsPerOp), table.Duration))
				}
			}
			if slices.ContainsFunc(row[1:], table.IsPresent) {
				rows = append(rows, row)
			}
		}
		table.AddGroup(&t, s.Scheme, rows)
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

func (d degreeSweep) storageTable() table.Table {
	t := table.Table{Title: "Bytes stored per input, by degree", Columns: append(subjectColumns(), table.ColumnsFor("", "d", d.degrees)...)}
	for _, s := range d.schemes {
		var row []table.Entry
		for _, degree := range d.degrees {
			row = append(row, table.Figure(d.storage(s, degree), table.Bytes))
		}
		if slices.ContainsFunc(row, table.IsPresent) {
			t.Add(append(s.entries(), row...)...)
		}
	}
	return t
}

// chart draws the largest n among those with the most cells.
func (d degreeSweep) chart() []*chart.Chart {
	if len(d.degrees) < 2 {
		return nil
	}
	n := MostOf(d.Sizes(), func(n int) int { return len(d.Where(func(k results.Key) bool { return k.N == n }).Keys) })
	panel := func(heading, subheading string, y chart.Axis, value func(Subject, int) stats.Value) chart.Panel {
		p := chart.Panel{Title: heading, Subtitle: subheading, X: chart.DegreeAxis, Y: y}
		for _, s := range d.schemes {
			p.Series = append(p.Series, chart.Line(d.Look(s.Scheme), s.Scheme, d.degrees, func(degree int) stats.Value { return value(s, degree) }))
		}
		return p
	}
	timed := func(op results.Op) chart.Panel {
		return panel(string(op), "n = "+strconv.Itoa(n), chart.TimeAxis,
			func(s Subject, degree int) stats.Value { return d.get(s, op, n, degree, results.NsPerOp) })
	}
	return chart.New("degree", "Time and storage by degree.", timed(results.Eval), timed(results.Dec),
		panel("Storage", "all servers added up", chart.Axis{Label: "bytes per input"}, d.storage))
}
