package plots

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func oneSeries(isTime bool, ys ...float64) *chart.Chart {
	s := chart.Series{Name: "s"}
	for i, y := range ys {
		s.Points = append(s.Points, chart.Point{X: float64(i + 1), Value: stats.Value{Summary: results.Summarize([]float64{y})}})
	}
	return &chart.Chart{Panels: []chart.Panel{{Y: chart.Axis{Time: isTime}, Series: []chart.Series{s}}}}
}

func TestAxesOnAnyRange(t *testing.T) {
	for _, isTime := range []bool{false, true} {
		for lo := 1e-3; lo < 1e19; lo *= 1.7 {
			for _, span := range []float64{1, 1.01, 3, 4.4, 4.5, 7, 40, 1e3, 1e7, 1e12, 1e60} {
				var a plot.Axis
				setAxis(&a, chart.Axis{Time: isTime}, []float64{lo, lo * span}, 7)
				if n := len(a.Tick.Marker.Ticks(a.Min, a.Max)); n < 2 || n > 8 || a.Min <= 0 || a.Min >= lo || a.Max <= lo*span {
					t.Fatalf("%g to %g: %d ticks on %g to %g", lo, lo*span, n, a.Min, a.Max)
				}
			}
		}
	}
	if _, err := newDrawing(oneSeries(false, 0.5)).picture().svg(); err != nil {
		t.Error(err)
	}
}

func TestMicroSignInPDF(t *testing.T) {
	pdf, err := newDrawing(oneSeries(true, 1e3, 1e5)).picture().pdf()
	if err != nil {
		t.Fatal(err)
	}
	_, stream, _ := bytes.Cut(pdf, []byte("stream\n"))
	r, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	if content, _ := io.ReadAll(r); !bytes.Contains(content, []byte("(10 \xb5s)")) {
		t.Errorf("no label 10 µs in Windows-1252:\n%s", content)
	}
}

func TestAPlotForAPaperHasNoTitleOrCaption(t *testing.T) {
	c := oneSeries(true, 1, 2)
	c.Caption, c.Panels[0].Title = "Caption", "Heading"
	for _, want := range []struct {
		forPaper                   bool
		panels, captions, headings int
	}{{false, 1, 1, 1}, {true, 1, 0, 0}, {true, 2, 0, 2}} {
		c.Panels = slices.Repeat(c.Panels[:1], want.panels)
		svg, err := Format{encode: picture.svg, forPaper: want.forPaper}.Draw(c)
		if err != nil || bytes.Count(svg, []byte("Caption")) != want.captions || bytes.Count(svg, []byte("Heading")) != want.headings {
			t.Errorf("%+v: %v\n%s", want, err, svg)
		}
	}
}

func TestALongNameLeavesRoomForTheData(t *testing.T) {
	c := oneSeries(true, 1)
	usual := newDrawing(c).panelHeight()
	c.Panels[0].Categories = []string{strings.Repeat("name", 15)}
	if got := newDrawing(c).panelHeight(); got < usual+50 {
		t.Errorf("the panel is %v high, and %v without the name", got, usual)
	}
}

func TestEstimatesAreHollow(t *testing.T) {
	white := func(c *chart.Chart) int {
		svg, _ := newDrawing(c).panel(c.Panels[0]).svg()
		return bytes.Count(svg, []byte("fill:#FFFFFF"))
	}
	c := oneSeries(true, 1, 2, 3)
	before := white(c)
	c.Panels[0].Series[0].Points[1].Estimated = true
	if after, legend := white(c), newDrawing(c).legend; before != 0 || after != 1 || !legend[len(legend)-1].estimate {
		t.Errorf("%d hollow markers without an estimate, %d with one; legend %v", before, after, legend)
	}
}

func TestTheFirstSeriesIsDrawnOnTop(t *testing.T) {
	c := oneSeries(true, 1, 2)
	c.Panels[0].Series = append(c.Panels[0].Series, chart.Series{Name: "second", Look: 1, Points: c.Panels[0].Series[0].Points})
	f := newDrawing(c)
	svg, _ := f.panel(c.Panels[0]).svg()
	drawnAt := func(i int) int {
		r, g, b, _ := f.look(c.Panels[0].Series[i]).color.RGBA()
		return bytes.LastIndex(svg, fmt.Appendf(nil, "#%02X%02X%02X", r>>8, g>>8, b>>8))
	}
	if drawnAt(1) < 0 || drawnAt(0) <= drawnAt(1) {
		t.Errorf("the series end at bytes %d and %d", drawnAt(0), drawnAt(1))
	}
}

func TestLabelsUnderBarsStayApart(t *testing.T) {
	for span := 1.5; span < 1e6; span *= 1.3 {
		axes := plot.New()
		setBarAxes(axes, chart.Panel{Y: chart.TimeAxis, Categories: []string{"a", "b"}}, []float64{1e4, 1e4 * span})
		ticks := axes.X.Tick.Marker.Ticks(axes.X.Min, axes.X.Max)
		for i := 1; i < len(ticks); i++ {
			if gap := axes.X.Norm(ticks[i].Value) - axes.X.Norm(ticks[i-1].Value); gap < 0.19 {
				t.Fatalf("%s and %s are only %.2f of the axis apart", ticks[i-1].Label, ticks[i].Label, gap)
			}
		}
	}
}

func TestTheLegendDoesNotRepeatTheAxis(t *testing.T) {
	c := oneSeries(true, 1)
	for category, want := range map[string]int{"s": 0, "other": 1} {
		c.Panels[0].Categories = []string{category}
		if got := len(newDrawing(c).shownLegend()); got != want {
			t.Errorf("with %s on the axis the legend has %d entries, want %d", category, got, want)
		}
	}
}
