package gate

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/dcled/catalog"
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

// maxCells is far more than any budget can judge.
const maxCells = 1000

// A Cell is one operation that is watched.
type Cell struct {
	worker.Cell
	Threshold float64 // in percent
}

// Name names the cell in tables, and for a filter.
func (c Cell) Name() string { return compare.ShortName(c.Key().String()) }

// A Selection chooses cells.
type Selection struct {
	Plan plan.Plan

	// Known is the catalogue that the plan was written for, if it is the built-in plan.
	// Schemes that the builds have beyond it are then watched too.
	Known *catalog.Catalog

	Filter *regexp.Regexp // on names; nil keeps all
}

// Cells lists the cells for builds with the given catalogues. "all" stands for what any of them has.
func (s Selection) Cells(offers ...*worker.Offer) ([]Cell, error) {
	l := &lister{threshold: cmp.Or(s.Plan.Threshold, DefaultThreshold)}
	for _, o := range offers {
		l.Schemes, l.Backends = append(l.Schemes, o.Schemes...), append(l.Backends, o.Backends...)
	}
	for _, stage := range s.Plan.Stages {
		for _, g := range stage.Grids {
			l.addGrid(g)
		}
		for _, w := range stage.Waits {
			l.addWaits(w)
		}
		for _, p := range stage.Parts {
			l.addParts(p)
		}
	}
	for _, scheme := range l.Schemes {
		if s.Known == nil {
			break
		}
		if _, err := s.Known.Scheme(scheme.Name); err != nil {
			own := plan.Subjects{Schemes: []string{scheme.Name}, Backends: []string{catalog.Auto}, N: []int{100}, Bits: []int{1024}}
			l.addGrid(plan.Grid{Subjects: own, Ops: []results.Op{results.Enc, results.Eval, results.Dec}})
		}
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

// A lister turns the tables of a plan into cells, and keeps its first error.
type lister struct {
	worker.Offer // of all builds together
	threshold    float64
	cells        []Cell
	err          error
}

func (l *lister) add(s plan.Subjects, c worker.Cell) {
	if len(l.cells) == maxCells {
		l.err = cmp.Or(l.err, fmt.Errorf("the experiment has more than %d cells, which is the gate's limit", maxCells))
	} else if !slices.ContainsFunc(l.cells, func(earlier Cell) bool { return earlier.Key() == c.Key() }) {
		l.cells = append(l.cells, Cell{c, cmp.Or(s.Threshold, l.threshold)})
	}
}

func (l *lister) addGrid(g plan.Grid) {
	if g.AnyN {
		g.N = nil
	}
	if len(g.Ops) == 0 {
		g.Ops = []results.Op{results.KeyGen, results.Enc, results.Prepare, results.Eval, results.Dec}
	}
	for _, c := range l.combine(g.Subjects) {
		for _, op := range g.Ops {
			cell := c
			if cell.Op = op; op == results.KeyGen || op == results.Enc {
				cell.Program = ""
			}
			l.add(g.Subjects, cell)
		}
	}
}

func (l *lister) addWaits(w plan.Waits) {
	if len(w.Rates) > 0 || w.Sweep > 0 || len(w.Cluster.Servers) > 0 {
		l.err = cmp.Or(l.err, errors.New("the gate times bursts at servers of its own, so a [[wait]] can have no rate, sweep or servers"))
	}
	for _, c := range l.combine(w.Subjects) {
		c.Op, c.Workers, c.Transport = results.Wait, max(w.Cluster.Workers, 1), string(w.Cluster.Transport)
		for _, c.Requests = range w.Requests {
			l.add(w.Subjects, c)
		}
	}
}

func (l *lister) addParts(p plan.Parts) {
	for _, c := range l.combine(p.Subjects) {
		for _, op := range p.Ops {
			cell := worker.Cell{Op: op, N: c.N, Config: c.Config}
			switch op {
			case plan.Masks:
				cell.Config = catalog.Config{Backend: c.Config.Backend}
			case plan.Read:
				cell.Config = catalog.Config{}
			}
			l.add(p.Subjects, cell)
		}
	}
}

// combine returns a cell, without its operation, for every combination of the lists.
func (l *lister) combine(s plan.Subjects) []worker.Cell {
	var schemes, backends []string
	publicKey, inputs := map[string]bool{}, map[string]int{}
	for _, scheme := range l.Schemes {
		schemes, publicKey[scheme.Name] = append(schemes, scheme.Name), scheme.PublicKey
	}
	for _, b := range l.Backends {
		if inputs[b.Name] = b.Inputs; b.Available {
			backends = append(backends, b.Name)
		}
	}
	l.checkNames("scheme", s.Schemes, slices.Sorted(maps.Keys(publicKey)))
	l.checkNames("back end", s.Backends, append(slices.Sorted(maps.Keys(inputs)), catalog.Auto, catalog.Paper))

	all := vary([]worker.Cell{{}}, plan.Expand(s.Schemes, schemes), func(c *worker.Cell, v string) { c.Config.Scheme = v })
	all = vary(all, plan.Expand(s.Backends, backends), func(c *worker.Cell, v string) {
		c.Config.Backend, c.N = v, cmp.Or(inputs[v], aliasInputs)
	})
	all = vary(all, s.N, func(c *worker.Cell, v int) { c.N = v })
	all = vary(all, s.Terms, func(c *worker.Cell, v int) { c.Terms = v })
	all = vary(all, s.Degrees, func(c *worker.Cell, v int) { c.Config.Degree = v })
	all = vary(all, s.Threads, func(c *worker.Cell, v int) { c.Config.Threads = v })
	all = vary(all, s.Programs, func(c *worker.Cell, v string) { c.Program = results.Key{Program: v}.Canonical().Program })
	return vary(all, s.Bits, func(c *worker.Cell, v int) {
		if publicKey[c.Config.Scheme] {
			c.Config.Bits = v
		}
	})
}

func (l *lister) checkNames(kind string, names, known []string) {
	for _, name := range names {
		if name != catalog.All && !slices.Contains(known, name) {
			l.err = cmp.Or(l.err, fmt.Errorf("neither build has the %s %.80q; the known ones are %s", kind, name, strings.Join(known, ", ")))
		}
	}
}

// vary crosses the cells with the values, if there are any. To bound its memory it cuts the list
// short, but only far above [maxCells], since many of the cells may be duplicates.
func vary[T any](cells []worker.Cell, values []T, set func(*worker.Cell, T)) []worker.Cell {
	if len(values) == 0 {
		return cells
	}
	return plan.Cross(cells[:min(len(cells), 100*maxCells/len(values)+1)], values, set)
}
