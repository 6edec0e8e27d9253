package plots

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/table"
)

const (
	margin        vg.Length = 8
	headingHeight vg.Length = 36  // of a panel's title and subtitle
	narrowPanel   vg.Length = 200 // three of them span a journal's page in legible type
)

// mostCategories is the greatest number of names along the x axis of a panel.
func (f drawing) mostCategories() (most int) {
	for _, p := range f.Panels {
		if !p.Bars {
			most = max(most, len(p.Categories))
		}
	}
	return most
}

// isWide reports whether a panel has so many names along its x axis that it needs a row to itself.
func (f drawing) isWide() bool { return f.mostCategories() > 9 }

// fitsNarrowPanels reports whether the words of every panel have room in a [narrowPanel].
func (f drawing) fitsNarrowPanels() bool {
	return !slices.ContainsFunc(f.Panels, func(p chart.Panel) bool {
		words := max(textStyle(11, ink).Width(p.Title), textStyle(8.5, muted).Width(p.Subtitle))
		return p.Categories != nil && !p.Bars || words > narrowPanel-2*margin
	})
}

// hasHeadings is false for the only panel of a plot for a paper, whose heading would be the plot's title.
func (f drawing) hasHeadings() bool { return !f.forPaper || len(f.Panels) > 1 }

func (f drawing) panelHeight() vg.Length {
	if f.Panels[0].Bars {
		const aroundBars = 70
		longest := slices.MaxFunc(f.Panels, func(a, b chart.Panel) int { return len(a.Categories) - len(b.Categories) })
		return max(aroundBars+barPitch*vg.Length(len(longest.Categories)), 170)
	}
	var height vg.Length = 232
	if f.isWide() { // the names are set at an angle
		height = 330
	}
	if f.forPaper { // a page must also hold the caption
		height -= 40
	}
	const leastAboveNames = 150
	for _, p := range f.Panels {
		for _, name := range p.Categories { // a long name at an angle would leave the data no room
			height = max(height, leastAboveNames+textStyle(8.5, ink).Width(name)/math.Sqrt2)
		}
	}
	return height
}

func (f drawing) panelWidth() vg.Length {
	const axisWidth, perCategory = 70, 24
	switch {
	case f.isWide() && f.forPaper: // stretched to a page's width, a narrower plot would be too tall
		return max(3*narrowPanel, vg.Length(axisWidth+perCategory*f.mostCategories()))
	case f.isWide():
		return vg.Length(axisWidth + perCategory*f.mostCategories())
	case f.columns() < 3:
		return 300
	case f.forPaper:
		return narrowPanel
	}
	return 252
}

// showsRanges is false for a cloud of points, which their bars would hide.
func showsRanges(p chart.Panel, s chart.Series) bool { return !s.Scatter || p.Categories != nil }

// sharesAxes reports whether two panels have the same ranges. Bars are short, so only those of one title do.
func sharesAxes(p, other chart.Panel) bool {
	if p.Bars {
		return p.Title == other.Title
	}
	return other.X == p.X && other.Y == p.Y
}

// panel is one pair of axes under its titles.
func (f drawing) panel(p chart.Panel) picture {
	var xs, ys []float64
	for _, other := range f.Panels {
		for _, s := range other.Series {
			for _, point := range s.Points {
				if sharesAxes(p, other) {
					xs, ys = append(xs, point.X), append(ys, point.Median)
					if showsRanges(other, s) {
						ys = append(ys, point.Lo, point.Hi)
					}
				}
			}
		}
	}
	axes := plot.New()
	axes.BackgroundColor = nil
	lines := plotter.NewGrid()
	lines.Horizontal = draw.LineStyle{Color: grid, Width: 0.5}
	lines.Vertical = lines.Horizontal
	axes.Add(lines)
	across, upwards := p.X, p.Y
	switch {
	case p.Bars:
		across, upwards = p.Y, p.X
		lines.Horizontal.Color = nil
		setBarAxes(axes, p, ys)
	case p.Categories == nil:
		setAxis(&axes.X, p.X, xs, 7)
		setAxis(&axes.Y, p.Y, ys, 9)
	default:
		setCategories(&axes.X, p.Categories)
		setAxis(&axes.Y, p.Y, ys, 9)
	}
	// Where lines coincide, the one that is drawn last shows. That should be the first, which matters most.
	for _, s := range slices.Backward(p.Series) {
		if p.Bars {
			axes.Add(bars{s, f.look(s)})
		} else {
			axes.Add(curve{s, f.look(s), !s.Scatter && p.Categories == nil, showsRanges(p, s)})
		}
	}
	return picture{f.panelWidth(), f.panelHeight(), func(c draw.Canvas) {
		c = draw.Crop(c, margin, -margin, 5, 0)
		top := margin
		if f.hasHeadings() {
			top = headingHeight
			c.FillText(textStyle(11, ink), vg.Point{X: c.Min.X, Y: c.Max.Y - 16}, table.Printable(p.Title))
			c.FillText(textStyle(8.5, muted), vg.Point{X: c.Min.X, Y: c.Max.Y - 28}, table.Printable(p.Subtitle))
		}
		inside := draw.Crop(c, 14, 0, 12, -top)
		axes.Draw(inside)

		// gonum keeps room for an axis label at the arithmetic middle of the range,
		// which squeezes a logarithmic axis, so the labels are drawn here.
		data := axes.DataCanvas(inside)
		middle := data.Center()
		style := textStyle(9, muted)
		style.XAlign = draw.XCenter
		c.FillText(style, vg.Point{X: middle.X, Y: c.Min.Y}, table.Printable(across.Label))
		style.Rotation = math.Pi / 2
		style.YAlign = draw.YTop
		c.FillText(style, vg.Point{X: c.Min.X, Y: middle.Y}, table.Printable(upwards.Label))
	}}
}

// A curve draws a series with its intervals.
type curve struct {
	chart.Series
	look   look
	joined bool // by a line
	ranges bool
}

// Plot implements [plot.Plotter].
func (cv curve) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	var path []vg.Point
	for _, point := range cv.Points {
		path = append(path, vg.Point{X: x(point.X), Y: y(point.Median)})
	}
	if cv.joined {
		c.StrokeLines(cv.look.line(), path)
	}
	for i, point := range cv.Points {
		// An interval that the marker would hide is left out, so that no cap shows.
		if at, lo, hi := path[i], y(point.Lo), y(point.Hi); cv.ranges && point.Ranged && max(hi-at.Y, at.Y-lo) > 3 {
			c.StrokeLines(draw.LineStyle{Color: cv.look.color, Width: 0.7},
				[]vg.Point{{X: at.X, Y: lo}, {X: at.X, Y: hi}},
				[]vg.Point{{X: at.X - 2, Y: lo}, {X: at.X + 2, Y: lo}},
				[]vg.Point{{X: at.X - 2, Y: hi}, {X: at.X + 2, Y: hi}})
		}
		cv.look.mark(c, path[i], point.Estimated)
		if point.Busy() {
			c.FillText(textStyle(7, ink), path[i].Add(vg.Point{X: 3, Y: 2}), "†")
		}
	}
}
