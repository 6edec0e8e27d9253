// Package plots draws the charts of a report. The same chart always gives the same bytes.
package plots

import (
	"fmt"

	"example.com/dcled/internal/render/chart"
)

// A Format is a kind of image file.
type Format struct {
	Extension string
	encode    func(picture) ([]byte, error)
	forPaper  bool
}

// Formats lists the kinds of file that every chart is written as.
var Formats = []Format{{".svg", picture.svg, false}, {".png", picture.png, false}, {".pdf", picture.pdf, true}}

// Draw returns the chart as one image, with its legend. A PDF goes into a paper, which gives it a title
// and a caption, so only the other formats draw those.
func (f Format) Draw(c *chart.Chart) ([]byte, error) {
	d := newDrawing(c)
	d.forPaper = f.forPaper
	content, err := f.encode(d.picture())
	if err != nil {
		return nil, fmt.Errorf("drawing %s%s: %w", c.Name, f.Extension, err)
	}
	return content, nil
}

// Pieces is a chart with its panels and the entries of its legend apart, so that
// a web page can wrap them.
type Pieces struct {
	Columns        int  // of panels, where there is room
	Wide           bool // its panels need more room than others
	Panels, Legend []Piece
}

// A Piece is an image with the words for it.
type Piece struct {
	SVG  []byte
	Text string
}

// DrawPieces draws a chart piece by piece.
func DrawPieces(c *chart.Chart) (Pieces, error) {
	f := newDrawing(c)
	out := Pieces{Columns: f.columns(), Wide: f.isWide()}
	for _, p := range c.Panels {
		svg, err := f.panel(p).svg()
		if err != nil {
			return out, err
		}
		out.Panels = append(out.Panels, Piece{svg, p.Title + ": " + p.Y.Label + " against " + p.X.Label})
	}
	for _, e := range f.legend {
		svg, err := e.swatch().svg()
		if err != nil {
			return out, err
		}
		out.Legend = append(out.Legend, Piece{svg, e.name})
	}
	return out, nil
}
