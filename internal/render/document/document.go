// Package document is a report as sections of text, tables and charts, and writes it for a terminal,
// as Markdown and as LaTeX.
package document

import (
	"slices"
	"strings"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// A Document is a report, ready to be written in any form.
type Document struct {
	Title, Intro string
	Sections     []Section
	// Environment is the header of a single run.
	Environment []results.Setting
	// Files are written beside report.md.
	Files []File
	// PlotFolder leads from report.md to the plots, with slashes. It is empty if they lie beside it.
	PlotFolder string
	// Headline, if set, returns the one screen that a terminal shows at the end of a run.
	Headline func(table.Screen) string
}

// A Section is one topic. It shows its parts in the order of the fields.
type Section struct {
	ID    string // a short name, for links
	Title string // a question, if the section can have an answer
	Answer
	// Findings say in a sentence each what a sweep shows. The first matters most.
	Findings []string
	Intro    string

	Claims   []Claim // at most one section has them
	Footnote string  // under the claims

	// Abreast sets the first table before the charts, and on a wide page beside them.
	Abreast bool
	Charts  []*chart.Chart
	Tables  []table.Table
	Terms   []Term // a terminal leaves them out
}

// TablesBefore returns the tables that come before the charts.
func (s Section) TablesBefore() []table.Table {
	if s.Abreast && len(s.Tables) > 0 {
		return s.Tables[:1]
	}
	return nil
}

// TablesAfter returns the others.
func (s Section) TablesAfter() []table.Table { return s.Tables[len(s.TablesBefore()):] }

// An Answer is what the run says to a question that a reader comes with.
type Answer struct {
	Short string // the answer in a few words; empty if the run has none
	Text  string // the numbers behind it
}

// A Term is a word or a name that the report uses.
type Term struct{ Name, Meaning string }

// Present drops the tables without rows, and then the sections that have nothing to show.
func Present(sections ...Section) []Section {
	for i := range sections {
		sections[i].Tables = table.Present(sections[i].Tables...)
	}
	return slices.DeleteFunc(sections, func(s Section) bool {
		return s.Short == "" && len(s.Claims)+len(s.Charts)+len(s.Tables)+len(s.Terms) == 0
	})
}

// MarksNote explains the marks on the document's figures. It stands once, under the first section.
func (d *Document) MarksNote() string {
	var texts []string
	for _, s := range d.Sections {
		texts = append(texts, s.Short, s.Text)
		texts = append(texts, s.Findings...)
		for _, t := range slices.Concat(s.Tables, claimTables(s.Claims)) {
			texts = append(texts, t.Texts())
		}
	}
	return table.MarksNote(strings.Join(texts, " "))
}

// Warn makes the document open with some warnings.
func (d *Document) Warn(warnings ...string) {
	d.Intro = strings.Join(append(slices.Clone(warnings), d.Intro), " ")
}

// A File is the name and the content of a file.
type File struct{ Name, Content string }

// Outputs returns report.md, the other files, and the tables in LaTeX.
func (d *Document) Outputs() []File {
	return slices.Concat([]File{{"report.md", d.markdown()}}, d.Files, d.LaTeX(TablesFile, d.fragments()))
}
