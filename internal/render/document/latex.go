package document

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/dcled/internal/render/table"
)

// LaTeXFolder lies beside report.md, and holds a file for each table.
const LaTeXFolder = "latex"

// TablesFile is the LaTeX document with all tables of a report.
const TablesFile = "tables.tex"

// A Fragment is a table that gets a file and a label of its own. Both are made from its name.
type Fragment struct {
	Name string
	table.Table
}

const preamble = `\documentclass{article}
\pagestyle{empty}
\setlength{\textwidth}{7.5in}\setlength{\oddsidemargin}{-0.5in}
\setlength{\textheight}{9.5in}\setlength{\topmargin}{-0.75in}
\begin{document}
`

var unsafeInNames = regexp.MustCompile(`[^a-z0-9]+`)

// LaTeX returns a file for each fragment, and then a document of this name that includes them.
// A fragment may go into a paper alone, so each explains its marks and says where it was measured.
func (d *Document) LaTeX(name string, fragments []Fragment) []File {
	var files []File
	var inputs strings.Builder
	taken := map[string]bool{}
	for _, f := range fragments {
		base := strings.Trim(unsafeInNames.ReplaceAllString(strings.ToLower(f.Name), "-"), "-")
		id := base
		for number := 2; taken[id]; number++ {
			id = fmt.Sprintf("%s-%d", base, number)
		}
		taken[id] = true

		f.Notes = slices.Concat(f.Notes, []string{f.RangesNote(), table.MarksNote(f.Texts()), d.Intro})
		path := LaTeXFolder + "/" + id + ".tex"
		files = append(files, File{path, f.LaTeX("tab:" + id)})
		fmt.Fprintf(&inputs, "\\input{%s}\\clearpage\n", path) // LaTeX can keep only so many floats waiting
	}
	if files == nil {
		return nil
	}
	return append(files, File{name, preamble + inputs.String() + "\\end{document}\n"})
}

// fragments names each table after its section.
func (d *Document) fragments() []Fragment {
	var fragments []Fragment
	for _, s := range d.Sections {
		for _, t := range slices.Concat(claimTables(s.Claims), s.Tables) {
			t.Title = cmp.Or(t.Title, s.Title)
			fragments = append(fragments, Fragment{"table-" + s.ID, t})
		}
	}
	return fragments
}
