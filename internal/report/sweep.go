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
// of a run, whatever its dimensions are; the files beside it draw them and say who wins.

// sweeps is a run's cells as points. Its Keys are those points: cells with their settings spelled out.
// A scheme that lacks a setting was measured once, and has a point at each value that others have in that operation.
type sweeps struct {
	Selection
	cellOf     map[results.Key]results.Key // for each point
	reference  reference
	references map[results.Key][]results.Key // the reference's points, by what their rivals share with them
	// onSeveral holds the schemes that ran on several back ends under the same conditions, and splitOn those back ends.
	onSeveral, splitOn map[string]bool
}

func newSweeps(r Selection) sweeps {
	if len(r.Keys) == 0 {
		return sweeps{}
	}
	// One server's part says little beside the sum.
	r = r.Where(func(k results.Key) bool {
		return !isOneServer(k) || !r.Value(cell.OfOperation(k, results.Eval), results.NsPerOp).OK()
	})
	s := sweeps{Selection: r.only(nil), cellOf: map[results.Key]results.Key{}, onSeveral: map[string]bool{}, splitOn: map[string]bool{}}
	values := r.optionValues()
	for _, k := range r.Keys {
		for _, point := range r.spread(k, values[k.Op]) {
			s.Keys = append(s.Keys, point)
			s.cellOf[point] = k
		}
	}
	for _, scheme := range r.Schemes() {
		own := r.Where(func(k results.Key) bool { return k.Scheme == scheme })
		s.onSeveral[scheme] = s.varies(own, cell.Backend)
		for _, backend := range own.valuesOf(cell.Backend) {
			s.splitOn[backend] = s.splitOn[backend] || s.onSeveral[scheme]
		}
	}
	s.reference = s.chooseReference()
	s.references = groupBy(s.Where(s.isReference).Keys, func(k results.Key) results.Key { return s.apartFrom(s.reference.Dimension, k) })
	return s
}

func groupBy(keys []results.Key, part func(results.Key) results.Key) map[results.Key][]results.Key {
	groups := map[results.Key][]results.Key{}
	for _, k := range keys {
		groups[part(k)] = append(groups[part(k)], k)
	}
	return groups
}

// only selects the given cells.
func (r Selection) only(keys []results.Key) Selection {
	r.Keys = keys
	return r
}

// groups divides the selection by what part makes of each cell, in the order of the cells.
func (r Selection) groups(part func(results.Key) results.Key) (groups []Selection) {
	members := groupBy(r.Keys, part)
	for _, shared := range Distinct(r, part) {
		groups = append(groups, r.only(members[shared]))
	}
	return groups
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
		return Subject{}.In(k)
	case cell.Backend:
		return Subject{Scheme: k.Scheme}.In(k)
	}
	if !s.onSeveral[k.Scheme] { // then it only changed its back end because it had to, as for a longer key
		k = Subject{Scheme: k.Scheme}.In(k)
	}
	return d.Without(k)
}

// varies reports whether two of some cells differ in that dimension alone.
func (s sweeps) varies(cells Selection, d *cell.Dimension) bool {
	lines := cells.groups(func(k results.Key) results.Key { return s.apartFrom(d, k) })
	return d != cell.Bignum && slices.ContainsFunc(lines, func(line Selection) bool { return len(line.valuesOf(d)) > 1 })
}

// colouredBy is the dimension whose values are the lines of a panel, each in its own colour.
func (s sweeps) colouredBy() *cell.Dimension {
	if s.reference.Dimension == cell.Backend {
		return cell.Backend
	}
	return cell.Scheme
}

// panelOf returns what the points of one panel share. Where the lines are schemes, a scheme that ran on
// several back ends is in one panel for each. The others join it there, or else on the fastest.
func (s sweeps) panelOf(along *cell.Dimension, k results.Key) results.Key {
	var shared Subject
	switch {
	case s.colouredBy() == cell.Backend && along != cell.Scheme:
		shared.Scheme = k.Scheme
	case s.colouredBy() == cell.Scheme && along != cell.Backend:
		if s.splitOn[k.Backend] && k.Backend != s.Header.Auto {
			shared.Backend = k.Backend
		}
	}
	return along.Without(shared.In(k))
}

// panels groups the points of a sweep, in the order of the operations. It keeps the groups that
// pass the test.
func (s sweeps) panels(along *cell.Dimension, keep func(Selection) bool) []Selection {
	panelOf := func(k results.Key) results.Key { return s.panelOf(along, k) }
	having := s.Where(func(k results.Key) bool { return s.valueOf(along, k) != "" })
	panels := slices.DeleteFunc(having.groups(panelOf), func(p Selection) bool { return !keep(p) })
	ops := s.ops()
	slices.SortStableFunc(panels, func(a, b Selection) int {
		x, y := panelOf(a.Keys[0]), panelOf(b.Keys[0])
		return cmp.Or(slices.Index(ops, x.Op)-slices.Index(ops, y.Op), cell.Compare(x, y))
	})
	return panels
}

// A sweep is the panels along one dimension.
type sweep struct {
	sweeps
	along  *cell.Dimension
	panels []Selection
}

func (w sweep) points() Selection {
	var points []results.Key
	for _, p := range w.panels {
		points = append(points, p.Keys...)
	}
	return w.only(points)
}

// all lists the sweeps. That of the dimension which the lines of the others already show comes last. It
// has only its largest panel, and the points that they lack.
func (s sweeps) all() (list []sweep) {
	lines := s.colouredBy()
	shown := map[results.Key]bool{}
	for _, d := range s.dimensions {
		if d == lines {
			continue
		}
		panels := s.panels(d, func(p Selection) bool { return s.varies(p, d) && s.measures(p, d) })
		for _, p := range panels {
			for _, k := range p.Keys {
				shown[k] = true
			}
		}
		if len(panels) > 0 {
			list = append(list, sweep{s, d, panels})
		}
	}
	isMissing := func(k results.Key) bool { return !shown[k] && k.Op != results.Load } // a load has its own plot
	contests := s.panels(lines, func(p Selection) bool { return s.varies(p, lines) })
	largest := largestOf(contests, s.mainOp(contests))
	panels := s.panels(lines, func(p Selection) bool {
		return slices.ContainsFunc(p.Keys, isMissing) || slices.Equal(p.Keys, largest.Keys)
	})
	if len(panels) > 0 {
		list = append(list, sweep{s, lines, panels})
	}
	return list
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
	for _, w := range newSweeps(r).all() {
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
