package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/results"
)

// A dimension is one of a cell that a plot can have on its x axis.
type dimension struct{ *cell.Dimension }

// dimensions lists those that are numbers, except for the offered rate, which has the plot named load.
func dimensions() (numbers []dimension) {
	for _, d := range cell.Dimensions {
		if d.Kind == cell.Whole {
			numbers = append(numbers, dimension{d})
		}
	}
	return numbers
}

func (d dimension) axis() chart.Axis {
	return chart.Axis{Label: d.Label, Linear: d.Dimension == cell.Degree, Discrete: !slices.Contains([]*cell.Dimension{cell.Terms, cell.Degree, cell.Requests}, d.Dimension)}
}

// What one plot holds, and how many plots one dimension gets.
const maxLines, maxPanels, maxPlots = 16, 6, 8

// plotName names plot number i of the dimension, counted from 0.
func (d dimension) plotName(i int) string {
	if i == 0 {
		return "by-" + d.Name
	}
	return fmt.Sprint("by-", d.Name, "-", i+1)
}

func (d dimension) at(k results.Key) float64 {
	if d.Dimension == cell.Terms {
		return termsOf(k) // a dense program has its place among sparse ones
	}
	x, _ := strconv.ParseFloat(cmp.Or(d.Of(k), d.Default), 64) // 0 if the cell lacks the dimension
	return x
}

// sweepSection plots the time over every dimension that has more than one value.
// It takes one run, or several to set side by side; all holds the cells of every run.
func sweepSection(all Selection, runs []Selection, names []string) document.Section {
	s := document.Section{
		ID: "sweeps", Title: "Every sweep",
		Intro: "A sweep varies one number, such as the count of inputs, and holds all else fixed. These plots show the time of each operation in each sweep of the run.",
	}
	// One server's part says little beside the sum.
	all = all.Where(func(k results.Key) bool {
		sum := k
		sum.Op = results.Eval
		return !isOneServer(k) || !all.Value(sum, results.NsPerOp).OK()
	})
	for _, d := range dimensions() {
		plots := paginate(d.panels(all, runs))
		for i, panels := range plots[:min(len(plots), maxPlots)] {
			caption := "Time against " + d.Label + "."
			if len(plots) > 1 {
				caption = fmt.Sprintf("Time against %s, part %d of %d.", d.Label, i+1, len(plots))
			}
			if d.Dimension == cell.Terms {
				caption += " A dense program is drawn at its number of terms."
			}
			if i+1 == maxPlots && len(plots) > maxPlots {
				caption += " The other parts are not drawn; the tables have every measurement."
			}
			s.Charts = append(s.Charts, &chart.Chart{Name: d.plotName(i), Caption: caption, Panels: panels, Runs: names})
		}
	}
	return s
}

// panels has a panel for each operation and set of other conditions, with a line
// for each scheme, back end and size of key. Only some schemes have such a key,
// and they belong in one panel with the others.
func (d dimension) panels(all Selection, runs []Selection) (panels []chart.Panel) {
	lines := map[results.Key][]results.Key{}
	for _, k := range all.Keys {
		lines[d.Without(k)] = append(lines[d.Without(k)], k)
	}
	swept := all.Where(func(k results.Key) bool { return len(lines[d.Without(k)]) > 1 })
	panelOf := func(k results.Key) results.Key {
		k.Bits = 0
		return Subject{}.In(d.Without(k))
	}
	ops, fixed := swept.ops(), Distinct(swept, panelOf)
	slices.SortFunc(fixed, func(a, b results.Key) int {
		return cmp.Or(slices.Index(ops, a.Op)-slices.Index(ops, b.Op), cell.Compare(a, b))
	})
	for _, conditions := range fixed {
		present := Distinct(swept.Where(func(k results.Key) bool { return panelOf(k) == conditions }), d.Without)
		for some := range slices.Chunk(present, maxLines) {
			p := chart.Panel{Title: string(conditions.Op), Subtitle: cell.Describe(conditions), X: d.axis(), Y: chart.TimeAxis}
			for _, k := range some {
				name := k.Scheme + " on " + SubjectOf(k).Library()
				if k.Bits != 0 {
					name += ", " + cell.Describe(results.Key{Bits: k.Bits})
				}
				for i, run := range runs {
					line := d.line(run, lines[k])
					if line.Name, line.Look, line.Run = name, all.Look(k.Scheme), i; len(line.Points) > 0 {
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
func (d dimension) line(run Selection, keys []results.Key) (line chart.Series) {
	for _, k := range keys {
		line.Add(d.at(k), run.Value(k, results.NsPerOp))
	}
	slices.SortStableFunc(line.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
	return line
}

// paginate puts as many panels into each plot as it can hold.
func paginate(panels []chart.Panel) (plots [][]chart.Panel) {
	for _, p := range panels {
		if last := len(plots) - 1; last >= 0 && len(plots[last]) < maxPanels && countLines(append(plots[last], p)) <= maxLines {
			plots[last] = append(plots[last], p)
		} else {
			plots = append(plots, []chart.Panel{p})
		}
	}
	return plots
}

func countLines(panels []chart.Panel) int {
	names := map[string]bool{}
	for _, p := range panels {
		for _, s := range p.Series {
			names[s.Name] = true
		}
	}
	return len(names)
}

// PlotNames lists the names that the general report's charts can have, as patterns.
func PlotNames() []string { return []string{"load", "degree", "backends", "runs", "by-*"} }
