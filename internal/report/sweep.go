package report

import (
	"cmp"
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A sweep shows how the time changes along one dimension, such as n, while all else stays fixed. This file
// finds the sweeps of a run, whatever its dimensions are. sweep_chart.go draws them, sweep_table.go puts them
// into tables, and sweep_finding.go says who wins. questions.go uses them to answer fixed questions.
//
// These files share some words. Take a run that times Eval and Dec of two schemes at several n:
//
//   - The sweep runs "along" n, which is the x axis of its plot.
//   - A "point" is one cell as the sweep shows it, such as Eval of dcled at n = 100.
//   - A "line" joins the points of one scheme, or of one back end if back ends are being compared.
//   - A "panel" is one pair of axes with its lines. Here there is one for Eval and one for Dec.
//   - The "reference" is what the ratios divide by, here one of the schemes. The other is its "rival".

// sweeps holds the points from which sweeps are made, as its Keys. A point is a cell with its default settings
// written out.
//
// One cell can give several points. Suppose that a run varies the size of the key, and one scheme has no such
// setting. That scheme was measured once, and gets a point at each size, so that it can be compared with the
// others at all of them.
type sweeps struct {
	Selection
	cellOf map[results.Key]results.Key // the measured cell behind each point

	// colouredBy is the dimension whose values are the lines of a panel: the scheme or the back end.
	colouredBy *cell.Dimension
	// reference is what the ratios refer to.
	reference reference
	// referencePoints holds the reference's points, by the key that [sweeps.apartFrom] gives for them and for
	// their rivals.
	referencePoints map[results.Key][]results.Key

	// schemeRanOnSeveral says whether a scheme ran on several back ends under the same conditions.
	schemeRanOnSeveral map[string]bool
	// backendHasRivals says whether a back end ran a scheme that another back end ran too.
	backendHasRivals map[string]bool
}

// newSweeps turns cells into points. The result has no reference yet; see [sweeps.against].
func newSweeps(r Selection) sweeps {
	// Leave out the time of a single server if the sum over all servers is there. It would add little.
	r = r.Where(func(k results.Key) bool {
		return !isOneServer(k) || !r.Value(cell.OfOperation(k, results.Eval), results.NsPerOp).OK()
	})
	s := sweeps{
		Selection: r.only(nil), cellOf: map[results.Key]results.Key{},
		schemeRanOnSeveral: map[string]bool{}, backendHasRivals: map[string]bool{},
	}
	values := r.optionValues()
	for _, k := range r.Keys {
		for _, point := range r.spread(k, values[k.Op]) {
			s.Keys = append(s.Keys, point)
			s.cellOf[point] = k
		}
	}
	for _, scheme := range r.Schemes() {
		own := s.Where(func(k results.Key) bool { return k.Scheme == scheme })
		if !s.varies(own, cell.Backend) {
			continue
		}
		s.schemeRanOnSeveral[scheme] = true
		for _, backend := range own.valuesOf(cell.Backend) {
			s.backendHasRivals[backend] = true
		}
	}
	return s
}

// against returns the points with the given reference. If that is a back end, each line is a back end.
// Otherwise each is a scheme.
func (s sweeps) against(ref reference) sweeps {
	s.reference = ref
	s.referencePoints = groupBy(s.Where(s.isReference).Keys, func(k results.Key) results.Key { return s.apartFrom(ref.Dimension, k) })
	s.colouredBy = cell.Scheme
	if ref.Dimension == cell.Backend {
		s.colouredBy = cell.Backend
	}
	return s
}

// ignoring takes a dimension out of the points. It is for a dimension whose value only follows from another's.
func (s sweeps) ignoring(d *cell.Dimension) sweeps {
	cellOf := map[results.Key]results.Key{}
	for _, point := range s.Keys {
		cellOf[d.Without(point)] = s.cellOf[point]
	}
	s.Keys = Distinct(s.Selection, d.Without)
	s.cellOf = cellOf
	return s
}

// optionValues lists, for each operation, the values that its cells have in each of the sweptOptions.
func (r Selection) optionValues() map[results.Op]map[*cell.Dimension][]string {
	values := map[results.Op]map[*cell.Dimension][]string{}
	for _, op := range r.ops() {
		own := r.Where(func(k results.Key) bool { return k.Op == op })
		values[op] = map[*cell.Dimension][]string{}
		for _, d := range r.sweptOptions {
			values[op][d] = own.valuesOf(d)
		}
	}
	return values
}

// spread returns the points of a cell. If the cell lacks one of the sweptOptions, it gets a point at each of
// the given values of that.
func (r Selection) spread(k results.Key, values map[*cell.Dimension][]string) []results.Key {
	points := []results.Key{r.spell(k)}
	for _, d := range r.sweptOptions {
		if r.valueOf(d, k) != "" {
			continue
		}
		var copies []results.Key
		for _, value := range values[d] {
			for _, point := range points {
				copies = append(copies, d.Spelled(point, value))
			}
		}
		if copies != nil {
			points = copies
		}
	}
	return points
}

func (s sweeps) time(point results.Key) stats.Value { return s.Value(s.cellOf[point], results.NsPerOp) }

// apartFrom returns a key that is equal for cells which differ only in the dimension d. It also drops what may
// change along with d: a scheme may bring its own back end, and a back end its own library for big numbers.
func (s sweeps) apartFrom(d *cell.Dimension, k results.Key) results.Key {
	switch d {
	case cell.Scheme:
		return withoutSubject(k)
	case cell.Backend:
		return Subject{Scheme: k.Scheme}.In(k)
	}
	// If the run does not compare this scheme's back ends, the back end changes only where it has to, as for a
	// longer key. That is no difference of its own.
	if !s.schemeRanOnSeveral[k.Scheme] {
		k = Subject{Scheme: k.Scheme}.In(k)
	}
	return d.Without(k)
}

// varies reports whether two of the cells differ in the dimension d alone.
func (s sweeps) varies(cells Selection, d *cell.Dimension) bool {
	if d == cell.Bignum || len(cells.valuesOf(d)) < 2 {
		return false
	}
	lines := cells.groups(func(k results.Key) results.Key { return s.apartFrom(d, k) })
	return slices.ContainsFunc(lines, func(line Selection) bool { return len(line.valuesOf(d)) > 1 })
}

// panelOf returns a key that is equal for the points of one panel. If the lines are back ends, each scheme has
// its own panel. If they are schemes, each back end that the run compares has its own. Schemes on any other
// back end go into the panel of the fastest, the one that auto chose.
func (s sweeps) panelOf(along *cell.Dimension, k results.Key) results.Key {
	var shared Subject
	switch {
	case s.colouredBy == cell.Backend && along != cell.Scheme:
		shared.Scheme = k.Scheme
	case s.colouredBy == cell.Scheme && along != cell.Backend:
		if s.backendHasRivals[k.Backend] && k.Backend != s.Header.Auto {
			shared.Backend = k.Backend
		}
	}
	return along.Without(shared.In(k))
}

// A sweep holds the points along one dimension, grouped into panels.
type sweep struct {
	sweeps
	along  *cell.Dimension
	panels []Selection
}

// sweepAlong groups the points into panels, in the order of the operations.
func (s sweeps) sweepAlong(along *cell.Dimension) sweep {
	panelOf := func(k results.Key) results.Key { return s.panelOf(along, k) }
	having := s.Where(func(k results.Key) bool { return s.valueOf(along, k) != "" })
	panels := having.groups(panelOf)
	ops := s.ops()
	slices.SortStableFunc(panels, func(a, b Selection) int {
		x, y := panelOf(a.Keys[0]), panelOf(b.Keys[0])
		return cmp.Or(slices.Index(ops, x.Op)-slices.Index(ops, y.Op), cell.Compare(x, y))
	})
	return sweep{s, along, panels}
}

// keeping returns the sweep with only the panels that pass a test.
func (w sweep) keeping(keep func(panel Selection) bool) sweep {
	w.panels = slices.DeleteFunc(slices.Clone(w.panels), func(p Selection) bool { return !keep(p) })
	return w
}

func (w sweep) points() Selection {
	var points []results.Key
	for _, p := range w.panels {
		points = append(points, p.Keys...)
	}
	return w.only(points)
}

// values lists the values that some points have along the sweep, in the order of the axis.
func (w sweep) values(points Selection) []string {
	values := points.valuesOf(w.along)
	if len(values) > 0 && isDense(w.along, values[0]) {
		return append(values[1:], values[0]) // it is written as 0 terms, but has the most
	}
	return values
}

// at selects those of some points that have one value along the sweep.
func (w sweep) at(points Selection, value string) Selection {
	return points.Where(func(k results.Key) bool { return w.valueOf(w.along, k) == value })
}

// atEnd selects those of some points that have the last value along the sweep.
func (w sweep) atEnd(points Selection) Selection {
	values := w.values(points)
	if len(values) == 0 {
		return points
	}
	return w.at(points, values[len(values)-1])
}

// allSweeps returns a sweep for each dimension that a run varies.
func allSweeps(r Selection) (list []sweep) {
	s := newSweeps(r)
	s = s.against(s.chooseReference())
	shown := map[results.Key]bool{}
	for _, d := range s.dimensions {
		if d == s.colouredBy || len(s.valuesOf(d)) < 2 {
			continue
		}
		w := s.sweepAlong(d).keeping(func(p Selection) bool { return s.varies(p, d) && s.measures(p, d) })
		if d == cell.Backend {
			// Whatever the run's reference is, this sweep is there to compare back ends. Its lines stay schemes.
			w.sweeps = s.against(s.referenceIn(d, ""))
			w.colouredBy = cell.Scheme
		} else {
			for _, k := range w.points().Keys {
				shown[k] = true
			}
		}
		list = append(list, w)
	}
	list = append(list, s.lastSweep(shown))
	return slices.DeleteFunc(list, func(w sweep) bool { return len(w.panels) == 0 })
}

// lastSweep returns the sweep along the schemes, or along the back ends if those are the lines. The other
// sweeps already compare these, so it keeps only a few panels: those with the conditions of its largest panel,
// and those with a point that is not yet in shown.
func (s sweeps) lastSweep(shown map[results.Key]bool) sweep {
	w := s.sweepAlong(s.colouredBy)
	contests := w.keeping(func(p Selection) bool { return s.varies(p, w.along) }).panels
	largest := largestOf(contests, s.mainOp(contests))
	isMissing := func(k results.Key) bool { return !shown[k] && k.Op != results.Load } // a load has its own plot
	return w.keeping(func(p Selection) bool {
		isMain := len(largest.Keys) > 0 && withoutSubject(p.Keys[0]) == withoutSubject(largest.Keys[0])
		return isMain && s.varies(p, w.along) || slices.ContainsFunc(p.Keys, isMissing)
	})
}

// measures reports whether any of the points was really measured at a value of d, and is not just a copy from
// [Selection.spread].
func (s sweeps) measures(points Selection, d *cell.Dimension) bool {
	return slices.ContainsFunc(points.Keys, func(k results.Key) bool { return s.valueOf(d, s.cellOf[k]) != "" })
}

// largestOf returns the group with the most points among those of one operation. In a tie it takes the last.
func largestOf(groups []Selection, op results.Op) Selection {
	own := slices.DeleteFunc(slices.Clone(groups), func(g Selection) bool { return g.Keys[0].Op != op })
	return MostOf(own, func(g Selection) int { return len(g.Keys) })
}

// mainOp returns the operation that a reader asks about first, among those that the groups have: Eval, or else
// Wait, or else the first.
func (s sweeps) mainOp(groups []Selection) results.Op {
	for _, op := range append([]results.Op{results.Eval, results.Wait}, s.ops()...) {
		if len(largestOf(groups, op).Keys) > 0 {
			return op
		}
	}
	return ""
}

// sweepSections returns a section for each dimension that a run varies.
func sweepSections(r Selection) (sections []document.Section) {
	for _, w := range allSweeps(r) {
		section := w.section()
		section.Findings = w.findings()
		section.Charts = w.charts([]Selection{r}, nil)
		section.Tables = table.Present(w.ratioTable())
		sections = append(sections, section)
	}
	return sections
}

func (w sweep) section() document.Section {
	return document.Section{ID: "by-" + w.along.Name, Title: "By " + w.along.Label}
}
