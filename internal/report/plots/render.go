// Package plots draws the figures of a report, builds its web page, and writes
// both beside its tables. The same result file always gives the same bytes.
package plots

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"example.com/dcled/internal/report"
)

// PageName is the name of the web page in a results folder.
const PageName = "report.html"

// Render writes the tables and the page of r into resultsDir, and each figure
// as SVG, PNG and PDF into plotsDir, or into resultsDir if that is empty.
func Render(r *report.Report, resultsDir, plotsDir string) error {
	html, err := page(r)
	if err != nil {
		return err
	}
	for _, out := range append(r.Outputs(), report.Output{Name: PageName, Content: html}) {
		if err := write(resultsDir, out.Name, []byte(out.Content)); err != nil {
			return err
		}
	}
	for _, s := range r.Sections {
		if s.Chart == nil {
			continue
		}
		picture := newFigure(s.Chart).picture()
		for _, format := range formats {
			name := s.Chart.Name + format.extension
			content, err := format.encode(picture)
			if err != nil {
				return fmt.Errorf("drawing %s: %w", name, err)
			}
			if err := write(cmp.Or(plotsDir, resultsDir), name, content); err != nil {
				return err
			}
		}
	}
	return nil
}

func write(dir, name string, content []byte) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, name), content, 0o666)
}
