package plots

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/table"
)

// A drawing is a chart with a look for each of its series.
type drawing struct {
	*chart.Chart
	legend   []entry
	forPaper bool // it has no title or caption, and fits one column of a journal or both
}

// An entry of the legend.
type entry struct {
	name     string
	look     look
	estimate bool // explains hollow markers
	noLine   bool
}

func newDrawing(c *chart.Chart) drawing {
	var all []chart.Series
	estimates, busy := false, false
	for _, p := range c.Panels {
		for _, s := range p.Series {
			estimates = estimates || slices.ContainsFunc(s.Points, func(p chart.Point) bool { return p.Estimated })
			busy = busy || slices.ContainsFunc(s.Points, chart.Point.Busy)
			if !slices.ContainsFunc(all, func(t chart.Series) bool { return t.Name == s.Name }) {
				all = append(all, s)
			}
		}
	}
	f := drawing{Chart: c}
	uses := map[chart.Look]int{}
	for _, s := range all {
		e := entry{name: s.Name, look: nthLook(s.Look, uses[s.Look]), noLine: s.Scatter}
		if len(c.Runs) > 0 {
			e.look.dashes = nil // here they tell the runs apart
		}
		f.legend = append(f.legend, e)
		uses[s.Look]++
	}
	for i, name := range c.Runs {
		f.legend = append(f.legend, entry{name: name, look: look{color: ink, dashes: runDashes[i]}})
	}
	if estimates {
		f.legend = append(f.legend, entry{"hollow: estimated, not run in full", look{color: muted, shape: circle}, true, true})
	}
	if busy {
		f.legend = append(f.legend, entry{name: "†: slowed by other work or a CPU quota", noLine: true})
	}
	return f
}

func (f drawing) look(s chart.Series) look {
	l := f.legend[slices.IndexFunc(f.legend, func(e entry) bool { return e.name == s.Name })].look
	if len(f.Runs) > 0 {
		l.dashes = runDashes[s.Run]
	}
	return l
}

// shownLegend leaves out the entries that would only repeat a name on the x axis.
func (f drawing) shownLegend() []entry {
	return slices.DeleteFunc(slices.Clone(f.legend), func(e entry) bool {
		return slices.ContainsFunc(f.Panels, func(p chart.Panel) bool { return slices.Contains(p.Categories, e.name) })
	})
}

// columns is the number of panels side by side.
func (f drawing) columns() int {
	switch {
	case f.isWide():
		return 1
	case len(f.Panels) == 4, f.forPaper && len(f.Panels) > 2 && !f.fitsNarrowPanels():
		return 2
	}
	return min(len(f.Panels), 3)
}

const swatchWidth, lineHeight vg.Length = 22, 14

func (e entry) swatch() picture {
	return picture{swatchWidth, lineHeight, func(c draw.Canvas) {
		middle := c.Center()
		if !e.noLine {
			c.StrokeLine2(e.look.line(), c.Min.X, middle.Y, c.Max.X, middle.Y)
		}
		if e.look.shape.corners > 0 {
			e.look.mark(c, middle, e.estimate)
		}
	}}
}

// picture sets the panels in a grid, with the legend and the caption below, so
// that neither can cover data.
func (f drawing) picture() picture {
	type placed struct {
		picture
		x, y vg.Length // of the upper left corner, from that of the drawing
	}
	var parts []placed
	width := f.panelWidth() * vg.Length(f.columns())
	var y vg.Length
	for i, p := range f.Panels {
		y = f.panelHeight() * vg.Length(i/f.columns())
		parts = append(parts, placed{f.panel(p), f.panelWidth() * vg.Length(i%f.columns()), y})
	}
	y += f.panelHeight() + margin

	x := margin
	for _, e := range f.shownLegend() {
		name := label(e.name, ink)
		if x > margin && x+swatchWidth+4+name.width > width-margin {
			x = margin
			y += lineHeight
		}
		parts = append(parts, placed{e.swatch(), x, y}, placed{name, x + swatchWidth + 4, y})
		x += swatchWidth + 4 + name.width + 14
	}
	if !f.forPaper {
		y += lineHeight + 2
		parts = append(parts, placed{label(f.Caption, muted), margin, y})
	}

	for _, p := range parts {
		width = max(width, min(p.x+p.width, 4*f.panelWidth()))
	}
	return picture{width, y + lineHeight + margin/2, func(c draw.Canvas) {
		c.SetColor(color.White)
		c.Fill(c.Path())
		for _, p := range parts {
			corner := vg.Point{X: p.x, Y: c.Max.Y - p.y - p.height}
			p.draw(draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: p.width, Y: p.height})}})
		}
	}}
}

// label is one line of text.
func label(text string, c color.Color) picture {
	style := textStyle(9, c)
	text = table.Printable(text)
	return picture{style.Width(text), lineHeight, func(c draw.Canvas) {
		c.FillText(style, vg.Point{X: c.Min.X, Y: c.Min.Y + 3.5}, text)
	}}
}
