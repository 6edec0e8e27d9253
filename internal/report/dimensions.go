package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/results"
)

// A dimension is a number in the name of a cell that an experiment can sweep.
// The offered rate is not among them: it has the plot named load.
type dimension struct {
	name     string
	axis     Axis
	field    func(*results.Key) *int
	standard int // the default, which a key writes as 0; 0 if there is no default
}

var dimensions = []dimension{
	{"n", Axis{Label: inputsAxis.Label, Discrete: true}, func(k *results.Key) *int { return &k.N }, 0},
	{"terms", Axis{Label: "terms of the program"}, func(k *results.Key) *int { return &k.Terms }, 0},
	{"degree", degreeAxis, func(k *results.Key) *int { return &k.Degree }, 2},
	{"bits", Axis{Label: "bits of the modulus", Discrete: true}, func(k *results.Key) *int { return &k.Bits }, 3072},
	{"threads", Axis{Label: "threads", Discrete: true}, func(k *results.Key) *int { return &k.Threads }, 1},
	{"t", Axis{Label: "requests t"}, func(k *results.Key) *int { return &k.Requests }, 0},
	{"workers", Axis{Label: "workers per server", Discrete: true}, func(k *results.Key) *int { return &k.Workers }, 0},
}

// What one plot holds, and how many plots one dimension gets.
const maxLines, maxPanels, maxPlots = 16, 6, 8

// plotName names plot number i of the dimension, counted from 0.
func (d dimension) plotName(i int) string {
	if i == 0 {
		return "by-" + d.name
	}
	return fmt.Sprint("by-", d.name, "-", i+1)
}

func (d dimension) at(k results.Key) float64 {
	if d.name == "terms" {
		return termsOf(k) // a dense program has its place among sparse ones
	}
	return float64(cmp.Or(*d.field(&k), d.standard))
}

func (d dimension) without(k results.Key) results.Key {
	*d.field(&k) = 0
	return k
}

// sweepSection plots the time over every dimension that has more than one value.
// It takes one run, or several to set side by side; all holds the cells of every run.
func sweepSection(all selection, runs []selection, names []string) Section {
	s := Section{
		ID: "sweeps", Title: "Every sweep",
		Intro: "A sweep varies one number, such as the count of inputs, and holds all else fixed. These plots show the time of each operation in each sweep of the run.",
	}
	// One server's part says little beside the sum.
	all = all.where(func(k results.Key) bool {
		sum := k
		sum.Op = results.Eval
		return !isOneServer(k) || !all.cells.get(sum, results.NsPerOp).OK()
	})
	for _, d := range dimensions {
		plots := paginate(d.panels(all, runs))
		for i, panels := range plots[:min(len(plots), maxPlots)] {
			caption := "Time against " + d.axis.Label + "."
			if len(plots) > 1 {
				caption = fmt.Sprintf("Time against %s, part %d of %d.", d.axis.Label, i+1, len(plots))
			}
			if d.name == "terms" {
				caption += " A dense program is drawn at its number of terms."
			}
			if i+1 == maxPlots && len(plots) > maxPlots {
				caption += " The other parts are not drawn; the tables have every measurement."
			}
			s.Charts = append(s.Charts, &Chart{Name: d.plotName(i), Caption: caption, Panels: panels, Runs: names})
		}
	}
	return s
}

// panels has a panel for each operation and set of other conditions, with a line
// for each scheme, back end and size of key. Only some schemes have such a key,
// and they belong in one panel with the others.
func (d dimension) panels(all selection, runs []selection) (panels []Panel) {
	lines := map[results.Key][]results.Key{}
	for _, k := range all.keys {
		lines[d.without(k)] = append(lines[d.without(k)], k)
	}
	swept := all.where(func(k results.Key) bool { return len(lines[d.without(k)]) > 1 })
	panelOf := func(k results.Key) results.Key {
		k.Bits = 0
		return subject{}.in(d.without(k))
	}
	ops, fixed := swept.ops(), distinct(swept, panelOf)
	slices.SortFunc(fixed, func(a, b results.Key) int {
		return cmp.Or(slices.Index(ops, a.Op)-slices.Index(ops, b.Op), compareKeys(a, b))
	})
	for _, conditions := range fixed {
		present := distinct(swept.where(func(k results.Key) bool { return panelOf(k) == conditions }), d.without)
		for some := range slices.Chunk(present, maxLines) {
			p := Panel{Title: string(conditions.Op), Subtitle: describe(conditions), X: d.axis, Y: timeAxis}
			for _, k := range some {
				name := k.Scheme + " on " + subjectOf(k).library()
				if k.Bits != 0 {
					name += ", " + describe(results.Key{Bits: k.Bits})
				}
				for i, run := range runs {
					line := d.line(run, lines[k])
					if line.Name, line.Look, line.Run = name, all.look(k.Scheme), i; len(line.Points) > 0 {
						p.Series = append(p.Series, line)
					}
				}
			}
			if len(p.Series) > 0 {
				panels = append(panels, p)
			}
		}
	}
	return panels
}

// line joins a run's times of some cells that differ in this dimension alone.
func (d dimension) line(run selection, keys []results.Key) (line Series) {
	for _, k := range keys {
		line.add(d.at(k), run.cells.get(k, results.NsPerOp))
	}
	slices.SortStableFunc(line.Points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
	return line
}

// paginate puts as many panels into each plot as it can hold.
func paginate(panels []Panel) (plots [][]Panel) {
	for _, p := range panels {
		if last := len(plots) - 1; last >= 0 && len(plots[last]) < maxPanels && countLines(append(plots[last], p)) <= maxLines {
			plots[last] = append(plots[last], p)
		} else {
			plots = append(plots, []Panel{p})
		}
	}
	return plots
}

func countLines(panels []Panel) int {
	names := map[string]bool{}
	for _, p := range panels {
		for _, s := range p.Series {
			names[s.Name] = true
		}
	}
	return len(names)
}

// PlotNames lists every name that a chart of any report can have.
func PlotNames() []string {
	names := strings.Fields("lead scaling waiting load degree backends runs")
	for _, d := range dimensions {
		for i := range maxPlots {
			names = append(names, d.plotName(i))
		}
	}
	return names
}
