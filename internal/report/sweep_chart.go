package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// The most lines and panels that one plot holds. A plot with at most maxPanelsByRatios panels has room for a
// panel of ratios beside each.
const (
	maxLines          = 20
	maxPanels         = 6
	maxPanelsByRatios = maxPanels / 2
)

// PlotNames lists the names that the general report's charts can have, as patterns.
func PlotNames() []string {
	return []string{"schemes", "waiting", "bursts", "load", "degree", "backends", "runs", "by-*"}
}

// charts draws the sweep's times in one run, or in several side by side. Only several runs have names.
func (w sweep) charts(runs []Selection, names []string) (charts []*chart.Chart) {
	var panels []chart.Panel
	for _, points := range w.panels {
		p := w.panel(points, chart.TimeAxis)
		for i, run := range runs {
			time := func(k results.Key) stats.Value { return run.Value(w.cellOf[k], results.NsPerOp) }
			p.Series = append(p.Series, w.lines(points, i, time)...)
		}
		panels = append(panels, p)
	}
	if len(runs) == 1 && len(panels) <= maxPanelsByRatios && w.along != w.reference.Dimension {
		panels = append(panels, w.ratioPanels()...)
	}
	for _, part := range w.split(panels) {
		for _, c := range chart.New(part.name, part.caption+"."+w.remark(), part.panels...) {
			c.Runs = names
			charts = append(charts, c)
		}
	}
	return charts
}

// A plotPart is as much of a sweep as one plot can hold.
type plotPart struct {
	name, caption string
	panels        []chart.Panel
}

// split makes one plot of the panels if they fit. Otherwise it makes one for each operation or, if that is
// still too much, for each panel. Each is named for what it shows, as in by-n-eval.
func (w sweep) split(panels []chart.Panel) (parts []plotPart) {
	whole := plotPart{"by-" + w.along.Name, "Time against " + w.along.Label, panels}
	for _, part := range whole.divided(func(p chart.Panel) string { return p.Title }) {
		parts = append(parts, part.divided(func(p chart.Panel) string { return p.Subtitle })...)
	}
	taken := map[string]int{}
	for i, part := range parts {
		taken[part.name]++
		if count := taken[part.name]; count > 1 { // two labels differ only in what a file's name cannot hold
			parts[i].name += fmt.Sprint("--", count)
		}
	}
	return parts
}

// divided returns the part itself if it fits one plot, and otherwise a part for each label.
func (part plotPart) divided(label func(chart.Panel) string) (parts []plotPart) {
	if len(part.panels) <= maxPanels && countLines(part.panels) <= maxLines {
		return []plotPart{part}
	}
	var labels []string
	for _, p := range part.panels {
		if !slices.Contains(labels, label(p)) {
			labels = append(labels, label(p))
			parts = append(parts, plotPart{name: slug(part.name + " " + label(p)), caption: joinPresent(part.caption, label(p))})
		}
		own := &parts[slices.Index(labels, label(p))]
		own.panels = append(own.panels, p)
	}
	return parts
}

// slug makes a text fit to be a file's name.
func slug(text string) string {
	const longest = 120
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	name := strings.Join(words, "-")
	return name[:min(len(name), longest)]
}

// remark explains the points that are not where a reader would expect them.
func (w sweep) remark() string {
	if w.along == cell.Terms {
		return " A dense program is drawn at its number of terms."
	}
	isCopy := func(k results.Key) bool { return w.valueOf(w.along, w.cellOf[k]) == "" }
	if slices.ContainsFunc(w.points().Keys, isCopy) {
		return " A scheme without this setting was measured once, and appears at every value."
	}
	return ""
}

// panelsOf draws the panels of the given operations. figure gives the value to plot for each point.
func (w sweep) panelsOf(y chart.Axis, figure func(results.Key) stats.Value, ops ...results.Op) (panels []chart.Panel) {
	for _, points := range w.panels {
		if slices.Contains(ops, points.Keys[0].Op) {
			p := w.panel(points, y)
			p.Series = w.lines(points, 0, figure)
			panels = append(panels, p)
		}
	}
	return panels
}

// inUnit returns the function that gives a point's value in a unit, for [sweep.panelsOf].
func (w sweep) inUnit(unit results.Unit) func(results.Key) stats.Value {
	return func(k results.Key) stats.Value { return w.Value(w.cellOf[k], unit) }
}

func (w sweep) ratioPanels() []chart.Panel {
	axis := chart.Axis{Label: "time over that of " + w.reference.name(), Ratio: true}
	return titled("as a ratio", w.panelsOf(axis, w.ratio, w.ops()...))
}

// titled adds some words to the titles of panels.
func titled(words string, panels []chart.Panel) []chart.Panel {
	for i := range panels {
		panels[i].Title += ", " + words
	}
	return panels
}

// panel returns the titles and the axes for some points.
func (w sweep) panel(points Selection, y chart.Axis) chart.Panel {
	shared := w.panelOf(w.along, points.Keys[0])
	p := chart.Panel{
		Title: string(shared.Op), Subtitle: joinPresent(shared.Scheme, cell.Describe(shared)),
		X: chart.Axis{Label: w.along.Label, Linear: w.along == cell.Degree, Discrete: true}, Y: y,
	}
	for _, value := range w.categories(points) {
		p.Categories = append(p.Categories, w.along.Short(value))
	}
	if backend := w.sharedBackend(points); backend != "" {
		p.Subtitle = joinPresent("on "+backend, p.Subtitle)
	}
	return p
}

// sharedBackend returns the back end that a panel has to name, because its lines do not.
func (w sweep) sharedBackend(points Selection) string {
	i := slices.IndexFunc(points.Keys, func(k results.Key) bool { return w.schemeRanOnSeveral[k.Scheme] })
	if i < 0 || w.along == cell.Backend || w.colouredBy == cell.Backend {
		return ""
	}
	return points.Keys[i].Backend
}

func joinPresent(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// categories lists the values along the x axis, if they have to be shown as separate labels. It returns nil if
// they are numbers that a logarithmic axis can show.
func (w sweep) categories(points Selection) []string {
	if w.along == cell.Scheme {
		points = w.Selection // so that a scheme has the same place in every panel, even if one lacks it
	}
	values := w.values(points)
	if w.along == cell.Prime || w.along != cell.Terms && (slices.ContainsFunc(values, isNoNumber) || slices.Contains(values, "0")) {
		return values
	}
	return nil
}

// lines returns a line for each scheme or back end among some points.
func (w sweep) lines(points Selection, run int, y func(results.Key) stats.Value) (lines []chart.Series) {
	categories := w.categories(points)
	for _, members := range points.groups(w.lineOf) {
		line := w.line(members.Keys[0])
		line.Run = run
		line.Scatter = categories != nil
		for _, k := range members.Keys {
			line.Add(w.position(k, categories), y(k))
		}
		slices.SortStableFunc(line.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		lines = append(lines, line)
	}
	return lines
}

// lineOf returns a key that is equal for the points of one line.
func (w sweep) lineOf(k results.Key) results.Key {
	switch w.along {
	case w.colouredBy: // each point has a colour of its own
		return k
	case cell.Scheme: // the lines are back ends
		return Subject{Backend: k.Backend}.In(k)
	case cell.Backend:
		return w.apartFrom(w.along, k)
	}
	return w.along.Without(k)
}

// line returns the name and the meaning of the line that a point is on.
func (w sweep) line(k results.Key) chart.Series {
	if w.colouredBy == cell.Backend {
		return chart.Series{Name: k.Backend, Meaning: "back end " + k.Backend}
	}
	line := chart.Series{Name: k.Scheme, Meaning: k.Scheme}
	if !w.schemeRanOnSeveral[k.Scheme] {
		line.Name = SubjectOf(k).name()
	}
	return line
}

func (w sweep) position(k results.Key, categories []string) float64 {
	value := w.valueOf(w.along, k)
	switch {
	case categories != nil:
		return float64(1 + slices.Index(categories, value))
	case w.along == cell.Terms:
		return termsOf(k)
	}
	x, _ := strconv.ParseFloat(value, 64) // a value that does not parse would have been a category
	return x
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
