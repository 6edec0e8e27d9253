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

// A sweep follows the time along one dimension, while all else stays fixed. This file finds the sweeps
// of a run, whatever its dimensions are. The files beside it draw them, set them in tables and say who
// wins, and questions.go applies them to the cells that answer a reader's question.

// sweeps is some cells as points. Its Keys are those points: cells with their settings spelled out.
// A scheme that lacks a setting was measured once, and has a point at each value that others have in that operation.
type sweeps struct {
	Selection
	cellOf map[results.Key]results.Key // for each point

	// colouredBy is the dimension whose values are the lines of a panel: the scheme or the back end.
	colouredBy *cell.Dimension
	// reference is what the ratios refer to.
	reference reference
	// referencePoints holds the reference's points, under what their rivals share with them.
	referencePoints map[results.Key][]results.Key

	// schemeRanOnSeveral says whether a scheme ran on several back ends under the same conditions.
	schemeRanOnSeveral map[string]bool
	// backendHasRivals says whether a back end ran a scheme that another back end ran too.
	backendHasRivals map[string]bool
}

// newSweeps turns cells into points. The result has no reference yet; see [sweeps.against].
func newSweeps(r Selection) sweeps {
	// One server's part says little beside the sum.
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

// against sets the reference. The lines are back ends if it is one, and otherwise schemes.
func (s sweeps) against(ref reference) sweeps {
	s.reference = ref
	s.referencePoints = groupBy(s.Where(s.isReference).Keys, func(k results.Key) results.Key { return s.apartFrom(ref.Dimension, k) })
	s.colouredBy = cell.Scheme
	if ref.Dimension == cell.Backend {
		s.colouredBy = cell.Backend
	}
	return s
}

// ignoring takes a dimension out of the points, for cells in which it only follows from another.
func (s sweeps) ignoring(d *cell.Dimension) sweeps {
	cellOf := map[results.Key]results.Key{}
	for _, point := range s.Keys {
		cellOf[d.Without(point)] = s.cellOf[point]
	}
	s.Keys = Distinct(s.Selection, d.Without)
	s.cellOf = cellOf
	return s
}

// optionValues lists the values that each swept option has in each operation.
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

// spread returns the points of a cell: one for each value of the options that it lacks.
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

// apartFrom returns what a cell shares with those that differ from it in one dimension. A scheme may
// bring its own back end, and a back end its own library for big numbers.
func (s sweeps) apartFrom(d *cell.Dimension, k results.Key) results.Key {
	switch d {
	case cell.Scheme:
		return withoutSubject(k)
	case cell.Backend:
		return Subject{Scheme: k.Scheme}.In(k)
	}
	if !s.schemeRanOnSeveral[k.Scheme] { // then it only changed its back end because it had to, as for a longer key
		k = Subject{Scheme: k.Scheme}.In(k)
	}
	return d.Without(k)
}

// varies reports whether two of some cells differ in that dimension alone.
func (s sweeps) varies(cells Selection, d *cell.Dimension) bool {
	if d == cell.Bignum || len(cells.valuesOf(d)) < 2 {
		return false
	}
	lines := cells.groups(func(k results.Key) results.Key { return s.apartFrom(d, k) })
	return slices.ContainsFunc(lines, func(line Selection) bool { return len(line.valuesOf(d)) > 1 })
}

// panelOf returns what the points of one panel share. Where the lines are schemes, a scheme that ran on
// several back ends is in one panel for each. The others join it there, or else on the fastest.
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

// A sweep is the panels along one dimension.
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

// lastSweep is along the dimension that the lines of the other sweeps already show. So it only has the
// conditions of its largest panel, and the points that the others have not set against the reference.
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

// measures reports whether any of some points has a dimension of its own, and is not just drawn along it.
func (s sweeps) measures(points Selection, d *cell.Dimension) bool {
	return slices.ContainsFunc(points.Keys, func(k results.Key) bool { return s.valueOf(d, s.cellOf[k]) != "" })
}

// largestOf returns the group of an operation that has the most points, and the last of equals.
func largestOf(groups []Selection, op results.Op) Selection {
	own := slices.DeleteFunc(slices.Clone(groups), func(g Selection) bool { return g.Keys[0].Op != op })
	return MostOf(own, func(g Selection) int { return len(g.Keys) })
}

// mainOp returns the operation that a reader asks about first, of those that some groups have.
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
