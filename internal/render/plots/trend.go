package plots

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/dcled/internal/render/table"
)

// A Trend is the time of some cells over some commits, as changes from the first.
type Trend struct {
	Caption string
	Commits []string
	Courses []Course // at least one
}

// A Course is one cell of a [Trend].
type Course struct {
	Name      string
	Threshold float64 // in percent
	Points    []Change
}

// A Change is a cell at one commit.
type Change struct {
	Commit          int // an index
	Percent, Lo, Hi float64
	Step            string // the size of the step at this commit, or empty if there is none
}

// DrawTrend returns the trend as one image, with a panel for each cell.
func (f Format) DrawTrend(t Trend) ([]byte, error) {
	const width, height vg.Length = 520, 150
	caption := label(t.Caption, muted)
	top := height*vg.Length(len(t.Courses)) + lineHeight + margin
	return f.encode(picture{width, top + margin/2, func(c draw.Canvas) {
		c.SetColor(color.White)
		c.Fill(c.Path())
		box := func(y, height vg.Length) draw.Canvas {
			return draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{Min: vg.Point{X: margin, Y: y}, Max: vg.Point{X: width - margin, Y: y + height}}}
		}
		for i, course := range t.Courses {
			t.plot(course).Draw(box(top-height*vg.Length(i+1), height-margin/2))
		}
		caption.draw(box(margin/2, lineHeight))
	}})
}

func (t Trend) plot(course Course) *plot.Plot {
	p := plot.New()
	p.Title.Text = table.Printable(course.Name)
	p.Title.TextStyle.Font = textStyle(10, ink).Font
	p.Title.TextStyle.Color = ink
	p.Title.Padding = 4
	p.Add(course)
	lo, hi := 0.0, course.Threshold
	for _, point := range course.Points {
		lo, hi = min(lo, point.Lo), max(hi, point.Hi)
	}
	p.X.Min = -0.5
	p.X.Max = float64(len(t.Commits)) - 0.5
	p.Y.Min = lo - (hi-lo)*0.08
	p.Y.Max = hi + (hi-lo)*0.22 // room for the size of a step

	const mostLabels = 10
	var commits, percents plot.ConstantTicks
	every := (len(t.Commits) + mostLabels - 1) / mostLabels
	for i, name := range t.Commits {
		if i%every != 0 {
			name = ""
		}
		commits = append(commits, plot.Tick{Value: float64(i), Label: name})
	}
	rungs := logTicks((hi-lo)/5, hi-lo, false, 4) // round values, of which the first makes a good step
	for i := math.Ceil(p.Y.Min / rungs[0]); i*rungs[0] <= p.Y.Max; i++ {
		percents = append(percents, plot.Tick{Value: i * rungs[0], Label: strconv.FormatFloat(float64(int(i))*rungs[0], 'g', 6, 64) + "%"})
	}
	styleAxis(&p.X)
	styleAxis(&p.Y)
	p.X.Tick.Marker, p.Y.Tick.Marker = commits, percents
	return p
}

// Plot implements [plot.Plotter].
func (course Course) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	c.StrokeLine2(draw.LineStyle{Color: grid, Width: 1}, c.Min.X, y(0), c.Max.X, y(0))
	c.StrokeLine2(draw.LineStyle{Color: rule, Width: 0.8, Dashes: dashed}, c.Min.X, y(course.Threshold), c.Max.X, y(course.Threshold))
	plain, step := nthLook(0, 0), nthLook(2, 0)
	var line []vg.Point
	for _, point := range course.Points {
		line = append(line, vg.Point{X: x(float64(point.Commit)), Y: y(point.Percent)})
	}
	c.StrokeLines(plain.line(), line)
	for i, point := range course.Points {
		at := line[i]
		c.StrokeLine2(draw.LineStyle{Color: plain.color, Width: 0.8}, at.X, y(point.Lo), at.X, y(point.Hi))
		if point.Step == "" {
			plain.mark(c, at, false)
			continue
		}
		step.mark(c, at, false)
		style := textStyle(8.5, step.color)
		style.XAlign = text.XCenter
		c.FillText(style, vg.Point{X: at.X, Y: max(y(point.Hi), at.Y+4) + 2}, point.Step)
	}
}
