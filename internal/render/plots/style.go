package plots

import (
	"image/color"
	"math"

	"example.com/dcled/internal/render/chart"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	ink   = rgb(0x1b2430)
	muted = rgb(0x5a6573)
	rule  = rgb(0x9aa3ad)
	grid  = rgb(0xe4e7eb)
)

func rgb(hex uint32) color.Color {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

func textStyle(size vg.Length, c color.Color) text.Style {
	return text.Style{
		Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler,
	}
}

// A shape is a regular polygon, turned by some degrees from pointing right.
type shape struct {
	corners      int
	turn, radius float64
}

var (
	circle   = shape{24, 0, 2.8}
	square   = shape{4, 45, 3.5}
	diamond  = shape{4, 0, 3.6}
	up       = shape{3, 90, 3.7}
	down     = shape{3, 270, 3.7}
	left     = shape{3, 180, 3.7}
	right    = shape{3, 0, 3.7}
	pentagon = shape{5, 90, 3.2}
)

// A look tells a series apart by colour and, for print in grey, by shape.
type look struct {
	color  color.Color
	shape  shape
	dashes []vg.Length
}

// The first eight colours are mostly Okabe and Ito's, which colour-blind readers can tell apart.
var colors = [chart.Colors]uint32{
	0x0072b2, 0x009e73, 0xd55e00, 0xe69f00, 0x8c2d6b, 0x56b4e9, 0x000000, 0xcc79a7,
	0x999933, 0x332288, 0x8c510a, 0xa35cf0,
}

// The numbers of shapes and of colours have no common factor, so every pair comes up before one repeats.
var shapes = []shape{circle, square, up, diamond, down, pentagon, right}

var mutedLook = look{color: rgb(0x6b7480), shape: left, dashes: dashed}

var (
	dashed    = []vg.Length{4, 2}
	runDashes = [chart.MaxRuns][]vg.Length{nil, dashed, {1, 2}, {7, 2, 1, 2}, {10, 3}, {1, 2, 1, 5}}
)

// nthLook returns the colour and the shape that have a number. If a chart has used them before, as for
// one scheme on two back ends, dashes tell the lines apart.
func nthLook(n chart.Look, earlierUses int) look {
	if n == chart.Muted {
		return mutedLook
	}
	return look{rgb(colors[n.Color()]), shapes[int(n)%len(shapes)], runDashes[earlierUses%len(runDashes)]}
}

func (l look) line() draw.LineStyle {
	return draw.LineStyle{Color: l.color, Width: 1.3, Dashes: l.dashes}
}

// mark draws the shape at a point: hollow for an estimate.
func (l look) mark(c draw.Canvas, at vg.Point, hollow bool) {
	polygon := func(fill color.Color, radius float64) {
		corners := make([]vg.Point, l.shape.corners)
		for i := range corners {
			sin, cos := math.Sincos((l.shape.turn/360 + float64(i)/float64(len(corners))) * 2 * math.Pi)
			corners[i] = at.Add(vg.Point{X: vg.Length(radius * cos), Y: vg.Length(radius * sin)})
		}
		c.FillPolygon(fill, corners)
	}
	const outline = 0.9
	radius := l.shape.radius * 1.15
	polygon(l.color, radius)
	if hollow {
		polygon(color.White, radius-outline/math.Cos(math.Pi/float64(l.shape.corners)))
	}
}
