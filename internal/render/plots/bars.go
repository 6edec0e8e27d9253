package plots

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/table"
)

const barPitch vg.Length = 12

// setBarAxes lists a panel's categories from the top, and leaves room for a figure after the longest bar.
func setBarAxes(axes *plot.Plot, p chart.Panel, values []float64) {
	setAxis(&axes.X, p.Y, values, 4)
	axes.X.Max *= math.Pow(axes.X.Max/axes.X.Min, 0.45)
	room := math.Pow(axes.X.Max/axes.X.Min, 0.2) // that a label takes beside the names
	var ticks plot.ConstantTicks
	for _, tick := range axes.X.Tick.Marker.Ticks(axes.X.Min, axes.X.Max) {
		if len(ticks) == 0 || tick.Value >= room*ticks[len(ticks)-1].Value {
			ticks = append(ticks, tick)
		}
	}
	axes.X.Tick.Marker = ticks
	setCategories(&axes.Y, p.Categories)
	axes.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	axes.Y.Tick.Length = 0
	axes.Y.Tick.Label.Rotation = 0
}

// bars draws a series of times, each with its range and its figure.
type bars struct {
	chart.Series
	look look
}

// Plot implements [plot.Plotter].
func (b bars) Plot(c draw.Canvas, p *plot.Plot) {
	const half, capHalf = 0.36 * barPitch, 2
	x, y := p.Transforms(&c)
	style := textStyle(7.5, ink)
	style.YAlign = draw.YCenter
	for _, point := range b.Points {
		at, lo, end, hi := y(point.X), x(point.Lo), x(point.Median), x(point.Hi)
		c.FillPolygon(b.look.color, []vg.Point{{X: c.Min.X, Y: at - half}, {X: end, Y: at - half}, {X: end, Y: at + half}, {X: c.Min.X, Y: at + half}})
		if point.Ranged {
			c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.6},
				[]vg.Point{{X: lo, Y: at}, {X: hi, Y: at}},
				[]vg.Point{{X: lo, Y: at - capHalf}, {X: lo, Y: at + capHalf}},
				[]vg.Point{{X: hi, Y: at - capHalf}, {X: hi, Y: at + capHalf}})
		}
		c.FillText(style, vg.Point{X: hi + 3, Y: at}, table.Marked(point.Value, table.Duration))
	}
}
