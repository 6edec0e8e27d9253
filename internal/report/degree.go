package report

import (
	"slices"
	"strconv"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A degreeSweep holds the schemes that were evaluated above degree 2.
type degreeSweep struct {
	selection
	schemes []subject
	degrees []int
}

func (r selection) degreeSection() Section {
	evals := r.op(results.Eval).where(isUsual)
	higher := evals.where(func(k results.Key) bool { return k.Degree > 2 })
	subjects := picks(higher.fastest, higher.schemes()...)
	d := degreeSweep{higher.of(subjects...), subjects, sorted(evals.of(subjects...), degreeOf)}
	return Section{
		ID: "degree", Title: "Higher degrees",
		Intro:  "These programs are dense: they have every possible term, which makes binomial(n+d, d) terms for degree d and n inputs. The paper measures degree 2 only.",
		Charts: d.chart(),
		Tables: finish(d.timeTable(), d.storageTable()),
	}
}

func (d degreeSweep) get(s subject, op results.Op, n, degree int, unit results.Unit) stats.Value {
	return d.cells.get(s.in(results.Key{Op: op, N: n, Degree: degree}), unit)
}

func (d degreeSweep) timeTable() table.Table {
	t := table.Table{
		Title: "Time by degree",
		Columns: slices.Concat([]table.Column{table.Label("scheme"), numberLabel("d")},
			columns("Eval", "n", d.sizes()), columns("Dec", "n", d.sizes())),
	}
	for _, s := range d.schemes {
		var rows [][]table.Entry
		for _, degree := range d.degrees {
			row := []table.Entry{number(degree)}
			for _, op := range []results.Op{results.Eval, results.Dec} {
				for _, n := range d.sizes() {
					row = append(row, entry(d.get(s, op, n, degree, results.NsPerOp), table.Duration))
				}
			}
			if slices.ContainsFunc(row[1:], isPresent) {
				rows = append(rows, row)
			}
		}
		addGroup(&t, s.scheme, rows)
	}
	return t
}

func isPresent(c table.Entry) bool { return c.Text != missing }

// storage is the size of one input's shares, which is the same at every n.
func (d degreeSweep) storage(s subject, degree int) stats.Value {
	for _, n := range d.sizes() {
		if f := d.get(s, results.Enc, n, degree, results.ShareBytes); f.OK() {
			return f
		}
	}
	return stats.Value{}
}

func (d degreeSweep) storageTable() table.Table {
	t := table.Table{Title: "Bytes stored per input, by degree", Columns: append(subjectColumns(), columns("", "d", d.degrees)...)}
	for _, s := range d.schemes {
		var row []table.Entry
		for _, degree := range d.degrees {
			row = append(row, entry(d.storage(s, degree), table.Bytes))
		}
		if slices.ContainsFunc(row, isPresent) {
			t.Add(append(s.entries(), row...)...)
		}
	}
	return t
}

// chart draws the largest n among those with the most cells.
func (d degreeSweep) chart() []*Chart {
	if len(d.degrees) < 2 {
		return nil
	}
	n := mostOf(d.sizes(), func(n int) int { return len(d.where(func(k results.Key) bool { return k.N == n }).keys) })
	panel := func(heading, subheading string, y Axis, value func(subject, int) stats.Value) Panel {
		p := Panel{Title: heading, Subtitle: subheading, X: degreeAxis, Y: y}
		for _, s := range d.schemes {
			p.Series = append(p.Series, series(d.look(s.scheme), s.scheme, d.degrees, func(degree int) stats.Value { return value(s, degree) }))
		}
		return p
	}
	timed := func(op results.Op) Panel {
		return panel(string(op), "n = "+strconv.Itoa(n), timeAxis,
			func(s subject, degree int) stats.Value { return d.get(s, op, n, degree, results.NsPerOp) })
	}
	return chart("degree", "Time and storage by degree.", timed(results.Eval), timed(results.Dec),
		panel("Storage", "all servers added up", Axis{Label: "bytes per input"}, d.storage))
}
