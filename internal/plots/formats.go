package plots

import (
	"bytes"
	"io"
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

var formats = []struct {
	extension string
	encode    func(picture) ([]byte, error)
}{{".svg", picture.svg}, {".png", picture.png}, {".pdf", picture.pdf}}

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
	svg, err := p.encode(vgsvg.New(p.width, p.height))
	// The text was laid out in Liberation Sans, and these have the same widths.
	return bytes.ReplaceAll(svg, []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif")), err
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
