package plots

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A picture is a drawing of a fixed size.
type picture struct {
	width, height vg.Length
	draw          func(draw.Canvas)
}

func init() {
	// vgpdf offers no other way to keep the clock and map order out of a file.
	epoch := time.Unix(0, 0).UTC()
	fpdf.SetDefaultCreationDate(epoch)
	fpdf.SetDefaultModificationDate(epoch)
	fpdf.SetDefaultCatalogSort(true)
}

func (p picture) encode(c interface {
	vg.CanvasSizer
	io.WriterTo
}) ([]byte, error) {
	p.draw(draw.New(c))
	var buf bytes.Buffer
	_, err := c.WriteTo(&buf)
	return buf.Bytes(), err
}

func (p picture) svg() ([]byte, error) {
	c := &svgCanvas{Canvas: vgsvg.New(p.width, p.height)}
	svg, err := p.encode(c)
	// A viewer may lack the font, so each text names others and states its width.
	parts := bytes.Split(svg, []byte("<text "))
	svg = slices.Clone(parts[0])
	for i, part := range parts[1:] {
		svg = fmt.Appendf(svg, `<text textLength="%.1f" lengthAdjust="spacingAndGlyphs" %s`, c.widths[i], part)
	}
	const family = "font-family:Liberation Sans"
	return bytes.ReplaceAll(svg, []byte(family), []byte(family+",Arial,Helvetica,sans-serif")), err
}

// svgCanvas notes the width of each text.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(f font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, f.Width(text))
	c.Canvas.FillString(f, at, text)
}

func (p picture) png() ([]byte, error) {
	return p.encode(vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(p.width, p.height), vgimg.UseDPI(200))})
}

func (p picture) pdf() ([]byte, error) { return p.encode(pdfCanvas{vgpdf.New(p.width, p.height)}) }

// pdfCanvas gives vgpdf its text in Windows-1252, the encoding of the fonts
// that it embeds. UTF-8 would garble the micro sign.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) FillString(f font.Face, at vg.Point, text string) {
	var encoded []byte
	for _, r := range text {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			b = '?'
		}
		encoded = append(encoded, b)
	}
	c.Canvas.FillString(f, at, string(encoded))
}
