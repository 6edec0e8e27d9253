// Package report turns a result file into verdicts, tables and the data of
// figures. It leaves out whatever the file has no samples for.
//
// The text is the same on every processor: the arithmetic uses no logarithm or
// power, and a product is rounded with float64() before it enters a sum, which
// forbids a fused multiply-add.
package report

import (
	"io"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// A Report is everything that a result file supports.
type Report struct {
	Header   results.Header
	Claims   []Claim
	Sections []Section

	selection selection
}

// A Section is one topic.
type Section struct {
	ID     string // a short name, for links
	Title  string
	Intro  string
	Chart  *Chart
	Tables []table.Table
}

// New analyses a result file.
func New(f *results.File) *Report {
	r := selectAll(f)
	sections := slices.DeleteFunc([]Section{
		r.table1Section(), r.waitingSection(), r.networkSection(), r.scalingSection(), r.choiceSection(),
		r.storageSection(), r.degreeSection(), r.backendSection(), r.estimateSection(),
	}, func(s Section) bool { return s.Chart == nil && len(s.Tables) == 0 })
	if len(sections) == 0 {
		sections = []Section{{ID: "measurements", Title: "Measurements", Tables: r.summary()}}
	}
	return &Report{Header: f.Header, Claims: r.claims(), Sections: sections, selection: r}
}

// Print writes every table, and then the verdicts, for a terminal.
func (r *Report) Print(w io.Writer) error {
	var tables []table.Table
	for _, s := range r.Sections {
		tables = append(tables, s.Tables...)
	}
	return printText(w, tables, r.Claims)
}

// PrintHeadline writes Table 1 and the verdicts for a terminal.
func (r *Report) PrintHeadline(w io.Writer) error {
	return printText(w, r.selection.table1(), r.Claims)
}

// PrintSummary writes the median of every cell of f for a terminal.
func PrintSummary(w io.Writer, f *results.File) error {
	return printText(w, selectAll(f).summary(), nil)
}

func printText(w io.Writer, tables []table.Table, claims []Claim) error {
	var blocks []string
	for _, t := range tables {
		blocks = append(blocks, t.Text())
	}
	if len(claims) > 0 {
		blocks = append(blocks, claimsText(claims))
	}
	_, err := io.WriteString(w, strings.Join(blocks, "\n"))
	return err
}

// An Output is the name and the content of a file.
type Output struct{ Name, Content string }

// Outputs returns report.md and, if the file supports Table 1, that table as
// table1.md, table1.tex and table1.csv.
func (r *Report) Outputs() []Output {
	outputs := []Output{{"report.md", r.markdown()}}
	tables := r.selection.table1()
	if len(tables) == 0 {
		return outputs
	}
	last := &tables[len(tables)-1]
	last.Notes = append(last.Notes, r.Machine())
	return append(outputs,
		Output{"table1.md", markdown(tables)},
		Output{"table1.tex", table.LaTeX(tables...)},
		Output{"table1.csv", table.CSV(r.selection.table1Records())})
}

// Machine says in a sentence where the file was measured.
func (r *Report) Machine() string {
	h := r.Header
	var facts []string
	add := func(before, value string) {
		if value != "" {
			facts = append(facts, before+value)
		}
	}
	add("", h.CPU)
	add("", strings.Trim(h.GOOS+"/"+h.GOARCH, "/"))
	add("cores: ", h.Cores)
	add("profile: ", h.Profile)
	add("commit: ", h.Commit)
	if len(facts) == 0 {
		return "The result file does not describe its machine."
	}
	return "Measured on " + strings.Join(facts, "; ") + "."
}

func (r *Report) markdown() string {
	blocks := []string{"# dcled report\n", table.EscapeMarkdown(r.Machine()) + "\n"}
	if len(r.Claims) > 0 {
		blocks = append(blocks, "## The paper's claims\n", markdown(claimTables(r.Claims)), table.EscapeMarkdown(BoundsRule)+"\n")
	}
	for _, s := range r.Sections {
		if len(s.Tables) > 0 {
			blocks = append(blocks, "## "+s.Title+"\n", table.EscapeMarkdown(s.Intro)+"\n", markdown(s.Tables))
		}
	}
	environment := table.Table{Columns: []table.Column{table.Label("key"), table.Label("value")}}
	for _, c := range r.Header.Environment() {
		environment.Add(table.Plain(c.Key), table.Plain(c.Value))
	}
	return strings.Join(append(blocks, "## Environment\n", environment.Markdown()), "\n")
}

func markdown(tables []table.Table) string {
	var blocks []string
	for _, t := range tables {
		blocks = append(blocks, t.Markdown())
	}
	return strings.Join(blocks, "\n")
}
