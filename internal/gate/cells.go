package gate

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/gate/worker"
	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/internal/report/compare"
	"example.com/dcled/results"
)

// DefaultThreshold is the slowdown that is a regression, in percent, where nothing names another.
const DefaultThreshold = 3

// aliasInputs is the default n on the back ends auto and paper, which have no catalogue entry to
// give one.
const aliasInputs = 150

// maxCells is the most cells that the gate accepts. It is far more than any budget can judge.
const maxCells = 1000

// A Cell is one thing that the gate times, with the slowdown that it may show.
type Cell struct {
	Asked     results.Key // with the back end as it was asked for, such as auto
	Threshold float64     // in percent
}

// Name names the cell in tables, and for a filter.
func (c Cell) Name() string { return compare.ShortName(c.Asked.String()) }

// A Selection says which cells the gate times.
type Selection struct {
	Plan plan.Plan

	// Known is set only for the built-in plan, to the catalogue that the plan was written for. Schemes that the
	// builds have beyond that catalogue, such as a user's own, are then timed too.
	Known *catalog.Catalog

	Filter *regexp.Regexp // on names; nil keeps all
}

// Cells lists the cells for builds with the given catalogues. "all" stands for what any of them has.
func (s Selection) Cells(offers ...*worker.Offer) ([]Cell, error) {
	l := &lister{threshold: cmp.Or(s.Plan.Threshold, DefaultThreshold)}
	for _, o := range offers {
		l.Schemes = append(l.Schemes, o.Schemes...)
		l.Backends = append(l.Backends, o.Backends...)
		l.Shapes = append(l.Shapes, o.Shapes...)
	}
	for _, stage := range s.Plan.Stages {
		for _, o := range stage.Operations {
			l.addOperations(o)
		}
		for _, w := range stage.Waits {
			l.addWaits(w)
		}
	}
	if s.Known != nil {
		l.addSchemesBeyond(*s.Known)
	}
	if l.err != nil || s.Filter == nil {
		return l.cells, l.err
	}
	kept := slices.DeleteFunc(slices.Clone(l.cells), func(c Cell) bool { return !s.Filter.MatchString(c.Name()) })
	if len(kept) == 0 && len(l.cells) > 0 {
		return nil, fmt.Errorf("the filter %q matches none of the %d cells, which have names like %s", s.Filter, len(l.cells), l.cells[0].Name())
	}
	return kept, nil
}

// A lister turns the groups of a plan into cells, and keeps its first error.
type lister struct {
	worker.Offer // of all builds together
	threshold    float64
	cells        []Cell
	err          error
}

func (l *lister) add(group plan.Group, k results.Key) {
	if len(l.cells) == maxCells {
		l.err = cmp.Or(l.err, errTooManyCells)
	} else if !slices.ContainsFunc(l.cells, func(earlier Cell) bool { return earlier.Asked == k }) {
		l.cells = append(l.cells, Cell{k, cmp.Or(group.Threshold, l.threshold)})
	}
}

var errTooManyCells = fmt.Errorf("the experiment has more than %d cells, which is the gate's limit", maxCells)

func (l *lister) addSchemesBeyond(known catalog.Catalog) {
	for _, scheme := range l.Schemes {
		if _, err := known.Scheme(scheme.Name); err == nil {
			continue
		}
		grid := cell.Grid{cell.Scheme.Name: {scheme.Name}, cell.Backend.Name: {catalog.Auto}, cell.N.Name: {"100"}, cell.Bits.Name: {"1024"}}
		l.addOperations(plan.Operations{Group: plan.Group{Grid: grid}, Ops: []results.Op{results.Enc, results.Eval, results.Dec}})
	}
}

func (l *lister) addOperations(o plan.Operations) {
	if len(o.Ops) == 0 {
		o.Ops = cell.Operations()
	}
	for _, k := range l.expand(o.Grid) {
		if o.AnyN {
			k.N = l.inputsOn(k.Backend)
		}
		for _, op := range o.Ops {
			l.add(o.Group, cell.OfOperation(k, op))
		}
	}
}

// inputsOn returns the n that suits a back end.
func (l *lister) inputsOn(backend string) int {
	for _, b := range slices.Backward(l.Backends) { // the base's entries come last, so its choice wins
		if b.Name == backend {
			return b.Inputs
		}
	}
	return aliasInputs
}

func (l *lister) addWaits(w plan.Waits) {
	if len(w.Grid[cell.Rate.Name]) > 0 || w.Sweep > 0 || w.Store || len(w.Cluster.Servers) > 0 {
		l.err = cmp.Or(l.err, errors.New("the gate times bursts at servers of its own, so a [[wait]] can have no rate, sweep, store or servers"))
	}
	for _, k := range l.expand(w.Grid) {
		l.add(w.Group, cell.OfOperation(k, results.Wait))
	}
}

// expand returns the cells of a grid, without their operation.
func (l *lister) expand(grid cell.Grid) []results.Key {
	var schemes, backends, available []string
	defaults := map[string]catalog.Settings{}
	for _, scheme := range l.Schemes {
		schemes = append(schemes, scheme.Name)
		defaults[scheme.Name] = cmp.Or(defaults[scheme.Name], scheme.Defaults) // the new build comes first
	}
	for _, b := range l.Backends {
		backends = append(backends, b.Name)
		if b.Available {
			available = append(available, b.Name)
		}
	}
	l.checkNames("scheme", grid[cell.Scheme.Name], sortedSet(schemes))
	l.checkNames("back end", grid[cell.Backend.Name], append(sortedSet(backends), catalog.Auto, catalog.Paper))

	l.checkNames("shape", grid[cell.Shape.Name], sortedSet(append(l.Shapes, catalog.Dense)))

	grid = grid.WithAll(schemes, available)
	var settings []string
	for _, scheme := range grid[cell.Scheme.Name] {
		settings = append(settings, defaults[scheme].Names()...)
	}
	for _, d := range grid.Settings() {
		l.checkNames("setting", []string{d.Name}, sortedSet(settings))
	}
	if grid.Count() > 100*maxCells { // far above the limit, since many of the cells may be duplicates
		l.err = cmp.Or(l.err, errTooManyCells)
		return nil
	}
	cells := grid.Cells()
	for i, k := range cells {
		cells[i] = cell.OfScheme(k, defaults[k.Scheme])
	}
	return cells
}

func sortedSet(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

func (l *lister) checkNames(kind string, names, known []string) {
	for _, name := range names {
		if name != catalog.All && !slices.Contains(known, name) {
			l.err = cmp.Or(l.err, fmt.Errorf("neither build has the %s %.80q; the known ones are %s", kind, name, strings.Join(known, ", ")))
		}
	}
}

// Dropped returns the cells that are in earlier, the base's version of the plan, and no longer in the
// selection's own.
func (s Selection) Dropped(earlier plan.Plan, before, after *worker.Offer) ([]Cell, error) {
	filter := cmp.Or(s.Filter, regexp.MustCompile(""))
	s.Filter = nil // a filter that matches nothing in one of the plans is no mistake here
	kept, errNow := s.Cells(after, before)
	s.Plan = earlier
	cells, errEarlier := s.Cells(after, before)
	return slices.DeleteFunc(cells, func(c Cell) bool {
		return !filter.MatchString(c.Name()) || slices.ContainsFunc(kept, func(k Cell) bool { return k.Asked == c.Asked })
	}), cmp.Or(errNow, errEarlier)
}
