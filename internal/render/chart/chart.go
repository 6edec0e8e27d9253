// Package chart holds the data of plots, which package plots draws.
package chart

import (
	"slices"

	"example.com/dcled/internal/stats"
)

// MaxRuns bounds the runs that one chart sets side by side.
const MaxRuns = 6

// A Chart is the data of a plot: panels with logarithmic y axes, and one legend.
type Chart struct {
	Name    string // of its files
	Caption string
	Note    string // a report prints it under the plot; it is not drawn
	Panels  []Panel
	Runs    []string // if it sets several side by side; dashes then tell them apart
}

// A Panel is one pair of axes. Panels with equal axes share their ranges.
type Panel struct {
	Title, Subtitle string
	X, Y            Axis
	Series          []Series
	// Categories, if there are any, name the places 1, 2 and so on of the x axis. No line joins them.
	Categories []string
	// Bars draws each point as a bar from the left. The categories then run down the page, and y across it.
	Bars bool
}

// An Axis is logarithmic unless it says otherwise.
type Axis struct {
	Label    string
	Time     bool // in nanoseconds
	Linear   bool
	Ratio    bool // it has 1 in the middle, and ticks as fine as the values need
	Discrete bool // it has a tick at each value, if there is room
}

// A Series is a line. Series of one name share their entry in the legend.
type Series struct {
	Name string
	// Meaning says what the line's look stands for, such as a scheme. See [AssignLooks].
	Meaning string
	Look    Look
	Run     int  // an index into the chart's Runs
	Scatter bool // markers alone
	Points  []Point
}

// A Point is a value at some x.
type Point struct {
	X float64
	stats.Value
}

// Busy reports whether the value is not a quiet one, in a run that tells the two apart.
func (p Point) Busy() bool { return p.Noise == stats.Busy }

// Axes that several charts have.
var (
	InputsAxis   = Axis{Label: "inputs n"}
	RequestsAxis = Axis{Label: "simultaneous requests t"}
	TimeAxis     = Axis{Label: "time", Time: true}
)

// Add appends a point if it exists and a logarithmic axis can show it.
func (s *Series) Add(x float64, y stats.Value) {
	const tiny, huge = 1e-100, 1e100
	if y.OK() && min(x, y.Lo) > tiny && max(x, y.Hi) < huge {
		s.Points = append(s.Points, Point{x, y})
	}
}

// Line returns the series of the values that exist at some xs.
func Line[X int | float64](meaning, name string, xs []X, y func(X) stats.Value) Series {
	s := Series{Meaning: meaning, Name: name}
	for _, x := range xs {
		s.Add(float64(x), y(x))
	}
	return s
}

// New keeps the series and panels that have points, and returns one chart or none.
func New(name, caption string, panels ...Panel) []*Chart {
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
	return []*Chart{c}
}

// WithNote gives the note to what [New] returns.
func WithNote(charts []*Chart, note string) []*Chart {
	for _, c := range charts {
		c.Note = note
	}
	return charts
}
