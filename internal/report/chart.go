package report

import (
	"slices"
)

// A Chart is the data of a figure: panels with logarithmic y axes, and one legend.
type Chart struct {
	Name    string // of its files
	Caption string
	Panels  []Panel
}

// A Panel is one pair of axes. Panels with equal axes share their ranges.
type Panel struct {
	Title, Subtitle string
	X, Y            Axis
	Series          []Series
}

// An Axis is logarithmic unless it says otherwise.
type Axis struct {
	Label  string
	Time   bool // in nanoseconds
	Linear bool
}

// A Series is a line. Its ID, such as a scheme, decides its look.
type Series struct {
	ID, Name string
	Points   []Point
}

// A Point is a figure at some x.
type Point struct {
	X float64
	Value
}

var inputsAxis = Axis{Label: "inputs n"}

// series collects the points that exist and that a logarithmic axis can show.
func series[X int | float64](id, name string, xs []X, y func(X) Value) Series {
	const tiny, huge = 1e-100, 1e100
	s := Series{ID: id, Name: name}
	for _, x := range xs {
		if f := y(x); f.OK() && min(float64(x), f.Lo) > tiny && max(float64(x), f.Hi) < huge {
			s.Points = append(s.Points, Point{float64(x), f})
		}
	}
	return s
}

// chart keeps the series and panels that have points, and is nil without any.
func chart(name, caption string, panels ...Panel) *Chart {
	c := &Chart{Name: name, Caption: caption}
	for _, p := range panels {
		p.Series = slices.DeleteFunc(p.Series, func(s Series) bool { return len(s.Points) == 0 })
		if len(p.Series) > 0 {
			c.Panels = append(c.Panels, p)
		}
	}
	if len(c.Panels) == 0 {
		return nil
	}
	return c
}
