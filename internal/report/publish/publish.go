// Package publish writes the files of a report: its tables, its plots and its web page.
package publish

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"

	"example.com/dcled/internal/atomicfile"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/report/plots"
)

// PageName is the name of the web page.
const PageName = "report.html"

// Write puts the tables and the page of r into dir, and its plots into plotsDir,
// or into dir if that is empty. If a file cannot be written, none is replaced. It
// returns the files there that look like part of a report, but not of this one.
func Write(r *report.Report, dir, plotsDir string) (leftovers []string, err error) {
	html, err := page(r)
	if err != nil {
		return nil, err
	}
	var files []atomicfile.File
	for _, out := range append(r.Outputs(), report.Output{Name: PageName, Content: html}) {
		files = append(files, atomicfile.File{Path: filepath.Join(dir, out.Name), Content: []byte(out.Content)})
	}
	for _, s := range r.Sections {
		for _, chart := range s.Charts {
			for _, format := range plots.Formats {
				content, err := format.Draw(chart)
				if err != nil {
					return nil, err
				}
				files = append(files, atomicfile.File{Path: filepath.Join(cmp.Or(plotsDir, dir), chart.Name+format.Extension), Content: content})
			}
		}
	}
	for _, path := range slices.Compact(Paths(dir, plotsDir)) {
		written := slices.ContainsFunc(files, func(f atomicfile.File) bool { return f.Path == path })
		if _, err := os.Lstat(path); err == nil && !written {
			leftovers = append(leftovers, path)
		}
	}
	return leftovers, atomicfile.WriteAll(files...)
}

// Paths lists all that any report in these folders may consist of.
func Paths(dir, plotsDir string) []string {
	var paths []string
	for _, name := range []string{PageName, "report.md", "table1.md", "table1.tex", "table1.csv"} {
		paths = append(paths, filepath.Join(dir, name))
	}
	for _, name := range report.PlotNames() {
		for _, format := range plots.Formats {
			paths = append(paths, filepath.Join(dir, name+format.Extension), filepath.Join(cmp.Or(plotsDir, dir), name+format.Extension))
		}
	}
	return paths
}
