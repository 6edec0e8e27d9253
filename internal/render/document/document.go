// Package document is a report as sections of text, tables and charts, and writes it for a terminal
// and as Markdown.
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
	// Headline, if set, returns the one screen that a terminal shows at the end of a run.
	Headline func(table.Screen) string
}

// A Section is one topic.
type Section struct {
	ID    string // a short name, for links
	Title string
	Intro string
	// Findings say in a sentence each what the section shows. The first matters most.
	Findings []string

	// At most one section has these.
	Names   []Name
	Answers []Answer

	Claims   []Claim
	Footnote string // under the answers or the claims

	Charts []*chart.Chart
	Tables []table.Table
}

// An Answer is what the run says to a question that a reader comes with.
type Answer struct {
	Question string
	Short    string // the answer in a few words
	Text     string // the numbers behind it
}

// A Name introduces a scheme.
type Name struct{ Name, Meaning string }

// Present drops the sections that have nothing to show.
func Present(sections ...Section) []Section {
	return slices.DeleteFunc(sections, func(s Section) bool { return len(s.Answers)+len(s.Claims)+len(s.Charts)+len(s.Tables) == 0 })
}

// Claims returns those of all sections.
func (d *Document) Claims() (claims []Claim) {
	for _, s := range d.Sections {
		claims = append(claims, s.Claims...)
	}
	return claims
}

// Warn makes the document open with some warnings.
func (d *Document) Warn(warnings ...string) {
	d.Intro = strings.Join(append(slices.Clone(warnings), d.Intro), " ")
}

// A File is the name and the content of a file.
type File struct{ Name, Content string }

// Outputs returns report.md and the other files.
func (d *Document) Outputs() []File {
	return append([]File{{"report.md", d.markdown()}}, d.Files...)
}
