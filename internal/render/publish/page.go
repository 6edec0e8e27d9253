package publish

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"strings"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/plots"
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.css
	pageStyle string
)

// page builds report.html, which loads nothing and runs no script.
func page(d *document.Document) (string, error) {
	t, err := template.New(PageName).Funcs(template.FuncMap{
		"style":   func() template.CSS { return template.CSS(pageStyle) },
		"pieces":  plots.DrawPieces,
		"dataURL": dataURL,
		"class":   func(v document.Verdict) string { return strings.ReplaceAll(string(v), " ", "-") },
	}).Parse(pageText)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	err = t.Execute(&b, d)
	return b.String(), err
}

func dataURL(svg []byte) template.URL {
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
}
