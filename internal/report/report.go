// Package report turns a result file into verdicts, tables and the data of
// plots. It leaves out whatever the file has no samples for.
//
// The text is the same on every processor: the arithmetic uses no logarithm or
// power, and a product is rounded with float64() before it enters a sum, which
// forbids a fused multiply-add.
package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// A Report is everything that a result file supports, or several side by side.
type Report struct {
	Title, Intro string
	Sections     []Section
	// Environment is the header of a single run.
	Environment []results.Setting

	selection selection
}

// A Section is one topic.
type Section struct {
	ID    string // a short name, for links
	Title string
	Intro string

	// Only the first section of a report on the paper has these.
	Names    []Name
	Answers  []Answer
	Footnote string // explains the marks in the answers

	Claims []Claim
	Charts []*Chart
	Tables []table.Table
}

// New analyses a result file. The sections on single topics each pick the cells
// that suit them; two more show every sweep and every cell. Those two come first,
// unless the run is about the paper.
func New(f *results.File) *Report {
	r := selectAll(f)
	paper := r.paperSections()
	everything := present(sweepSection(r, []selection{r}, nil), r.cellSection())
	topics := present(r.choiceSection(), r.firstSection(), r.waitingSection(), r.networkSection(), r.scalingSection(),
		r.storageSection(), r.degreeSection(), r.backendSection(), r.estimateSection())
	sections := slices.Concat(everything, topics)
	if len(paper) > 0 {
		sections = slices.Concat(paper, topics, everything)
	}
	return &Report{
		Title: cmp.Or(f.Header.Title, "Two-Server Delegation of Computation on Label-Encrypted Data, measured"),
		Intro: machine(f.Header), Sections: sections, Environment: environment(f.Header), selection: r,
	}
}

// present drops the sections that have nothing to show.
func present(sections ...Section) []Section {
	return slices.DeleteFunc(sections, func(s Section) bool { return len(s.Answers)+len(s.Claims)+len(s.Charts)+len(s.Tables) == 0 })
}

// Claims returns the verdicts on the paper, if the run has the cells for any.
func (r *Report) Claims() (claims []Claim) {
	for _, s := range r.Sections {
		claims = append(claims, s.Claims...)
	}
	return claims
}

// Print writes every table, and then the verdicts and the answers, for a terminal.
func (r *Report) Print(w io.Writer, screen table.Screen) error {
	var tables []table.Table
	for _, s := range r.Sections {
		tables = append(tables, s.Tables...)
	}
	if _, err := fmt.Fprintf(w, "%s\n\n", strings.Join(screen.Wrap(r.Intro, ""), "\n")); err != nil {
		return err
	}
	return r.print(w, screen, tables)
}

// PrintHeadline writes one screen: whether the paper reproduces, Table 1 beside the paper's, and the
// other answers in short. A run that lacks the printed formulas is about something else, and is
// printed whole.
func (r *Report) PrintHeadline(w io.Writer, screen table.Screen) error {
	v := r.selection.evaluations().printedView()
	if !v.ok() {
		return r.Print(w, screen)
	}
	_, err := io.WriteString(w, r.selection.headline(screen, v, r.Sections[0].Answers))
	return err
}

// MarkUnfinished makes the report open with the warning that a run lacks samples.
func (r *Report) MarkUnfinished(warning string) { r.Intro = warning + " " + r.Intro }

// PrintSummary writes the median of every cell of f for a terminal.
func PrintSummary(w io.Writer, screen table.Screen, f *results.File) error {
	return new(Report).print(w, screen, selectAll(f).summary())
}

// print puts the answers last, since the end is what a terminal still shows.
func (r *Report) print(w io.Writer, screen table.Screen, tables []table.Table) error {
	var blocks []string
	claims := r.Claims()
	if len(claims) > 0 {
		blocks = append(blocks, namesText(screen, r.Sections[0]))
	}
	for _, t := range tables {
		blocks = append(blocks, screen.Table(t))
	}
	if len(claims) > 0 {
		blocks = append(blocks, claimsText(screen, claims), answersText(screen, r.Sections[0]))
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
	tables := r.selection.table1(r.selection.evaluations().views())
	if len(tables) == 0 {
		return outputs
	}
	last := &tables[len(tables)-1]
	last.Notes = append(last.Notes, r.Intro)
	return append(outputs,
		Output{"table1.md", markdown(tables)},
		Output{"table1.tex", table.LaTeX(tables...)},
		Output{"table1.csv", table.CSV(r.selection.table1Records())})
}

// environment is the header without its version and its lists of schemes and back ends.
func environment(h results.Header) []results.Setting {
	h.Schemes, h.Backends = nil, nil
	return h.Lines()[1:]
}

// machine says in a sentence where a file was measured.
func machine(h results.Header) string {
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
	paragraph := func(text string) string { return table.EscapeMarkdown(text) + "\n" }
	blocks := []string{"# " + paragraph(r.Title), paragraph(r.Intro)}
	for _, s := range r.Sections {
		if len(s.Answers)+len(s.Claims)+len(s.Tables) == 0 {
			continue
		}
		blocks = append(blocks, "## "+paragraph(s.Title), paragraph(s.Intro))
		if len(s.Answers) > 0 {
			blocks = append(blocks, answersMarkdown(s)...)
			continue
		}
		if len(s.Claims) > 0 {
			blocks = append(blocks, markdown(claimTables(s.Claims)), paragraph(BoundsRule))
		}
		blocks = append(blocks, markdown(s.Tables))
	}
	if len(r.Environment) > 0 {
		t := table.Table{Columns: []table.Column{table.Label("key"), table.Label("value")}}
		for _, c := range r.Environment {
			t.AddPlain(c.Key, c.Value)
		}
		blocks = append(blocks, "## Environment\n", t.Markdown())
	}
	return strings.Join(blocks, "\n")
}

func markdown(tables []table.Table) string {
	var blocks []string
	for _, t := range tables {
		blocks = append(blocks, t.Markdown())
	}
	return strings.Join(blocks, "\n")
}
