package plots

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"strings"

	"example.com/dcled/internal/report"
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.css
	pageStyle string
)

// page builds report.html, which loads nothing and runs no script.
func page(r *report.Report) (string, error) {
	t, err := template.New(PageName).Funcs(template.FuncMap{
		"style":      func() template.CSS { return template.CSS(pageStyle) },
		"figure":     newPageFigure,
		"boundsRule": func() string { return report.BoundsRule },
		"verdicts": func() []report.Verdict {
			return []report.Verdict{report.Holds, report.DoesNotHold, report.Inconclusive}
		},
		"class": func(v report.Verdict) string { return strings.ReplaceAll(string(v), " ", "-") },
	}).Parse(pageText)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	err = t.Execute(&b, r)
	return b.String(), err
}

// A pageFigure keeps panels and legend entries apart, so that they can wrap.
type pageFigure struct {
	Caption        string
	Columns        int
	Panels, Legend []pageImage
}

type pageImage struct {
	Source template.URL
	Text   string
}

func newPageFigure(c *report.Chart) (pageFigure, error) {
	f := newFigure(c)
	out := pageFigure{Caption: c.Caption, Columns: f.columns()}
	add := func(images *[]pageImage, p picture, text string) error {
		svg, err := p.svg()
		*images = append(*images, pageImage{template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)), text})
		return err
	}
	for _, p := range c.Panels {
		if err := add(&out.Panels, f.panel(p), p.Title+": "+p.Y.Label+" over "+p.X.Label); err != nil {
			return out, err
		}
	}
	for _, e := range f.legend {
		if err := add(&out.Legend, e.swatch(), e.name); err != nil {
			return out, err
		}
	}
	return out, nil
}
