// Package publish writes the files of a report: its tables, its plots and its web page.
package publish

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.com/dcled/internal/atomicfile"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/plots"
)

// PageName is the name of the web page.
const PageName = "report.html"

// Write puts the tables and the page of d into dir, and its plots into plotsDir,
// or into dir if that is empty. If a file cannot be written, none is replaced. It
// returns the files there that look like part of a report, but not of this one.
func Write(d *document.Document, dir, plotsDir string, names Names) (leftovers []string, err error) {
	html, err := page(d)
	if err != nil {
		return nil, err
	}
	linked := *d
	linked.PlotFolder = pathBetween(dir, cmp.Or(plotsDir, dir))
	var files []atomicfile.File
	for _, out := range append(linked.Outputs(), document.File{Name: PageName, Content: html}) {
		files = append(files, atomicfile.File{Path: filepath.Join(dir, out.Name), Content: []byte(out.Content)})
	}
	for _, s := range d.Sections {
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
	for _, path := range names.Paths(dir, plotsDir) {
		written := slices.ContainsFunc(files, func(f atomicfile.File) bool { return f.Path == path })
		if !written {
			leftovers = append(leftovers, path)
		}
	}
	return leftovers, atomicfile.WriteAll(files...)
}

// pathBetween returns the relative path from one folder to another, with slashes. It is empty if there
// is none, as between two drives. Relative links still work when both folders are passed on together.
func pathBetween(from, to string) string {
	from, _ = filepath.Abs(from)
	to, _ = filepath.Abs(to)
	path, _ := filepath.Rel(from, to)
	return filepath.ToSlash(path)
}

// Names lists what a report may consist of beside report.md, its page and its tables in LaTeX.
// A name may be a pattern for [path.Match].
type Names struct {
	Files []string
	Plots []string // without an extension
}

// Paths lists the files in these folders that look like part of a report.
func (n Names) Paths(dir, plotsDir string) []string {
	var plotFiles []string
	for _, name := range n.Plots {
		for _, format := range plots.Formats {
			plotFiles = append(plotFiles, name+format.Extension)
		}
	}
	paths := matching(dir, slices.Concat([]string{PageName, "report.md", document.TablesFile, document.LaTeXFolder + "/table-*.tex"}, n.Files, plotFiles))
	if plotsDir != "" && filepath.Clean(plotsDir) != filepath.Clean(dir) {
		paths = append(paths, matching(plotsDir, plotFiles)...)
	}
	return paths
}

func matching(dir string, patterns []string) (paths []string) {
	for _, pattern := range patterns {
		names, _ := fs.Glob(os.DirFS(cmp.Or(dir, ".")), pattern) // only a bad pattern fails
		for _, name := range names {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	return paths
}
