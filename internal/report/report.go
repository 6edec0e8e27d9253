package report

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// A Focus is what a caller with questions of its own adds to a report.
type Focus struct {
	// Sections answer those questions. Each takes the place of a general section with the same ID.
	Sections []document.Section
	Opens    bool // the run is mainly about those questions, so they come before its sweeps
	// Brief says that the run was designed for the report's questions. Its sweeps, and the tables that would
	// only list its cells again, are left out.
	Brief bool
	Sizes []int // the values of n at which to compare schemes, if several would do

	// DrawsWaiting says that one of the sections has a plot called waiting. The general one is then called bursts.
	DrawsWaiting bool

	Claims document.Section // comes after the questions
	Method document.Section // its tables and terms complete the last section
}

// New makes the report on a run. It opens with the run's sweeps, unless the focus takes that place. Each
// section on a question picks the cells that suit it, and [CellsFile] lists every cell.
func New(r Selection, focus Focus) *document.Document {
	own := document.Present(slices.Clone(focus.Sections)...)
	general := []document.Section{
		r.SchemeSection(focus.Sizes), r.waitingSection(focus), r.serverSection(), r.loadSection(focus.Brief),
		r.degreeSection(), r.BackendSection(), r.stepSection(),
	}
	general = slices.DeleteFunc(general, func(s document.Section) bool {
		return slices.ContainsFunc(own, func(other document.Section) bool { return other.ID == s.ID })
	})
	var sweeps []document.Section
	if !focus.Brief {
		sweeps = sweepSections(r)
		general = append(general, r.firstSection())
	}
	sections := slices.Concat(sweeps, own, general)
	if focus.Opens {
		sections = slices.Concat(own, general, sweeps)
	}
	return &document.Document{
		Title:       cmp.Or(r.Header.Title, "Measurements by dcled"),
		Intro:       machine(r.Header) + r.quotaNote(),
		Sections:    finish(append(sections, focus.Claims, r.methodSection(focus.Method))),
		Environment: environment(r.Header),
		Files:       []document.File{{Name: CellsFile, Content: table.CSV(r.cellRecords())}},
	}
}

// finish tidies up a report's sections. It drops empty sections and columns, and gives each scheme or back end
// the same colour and marker in all plots.
func finish(sections []document.Section) []document.Section {
	sections = document.Present(sections...)
	var charts []*chart.Chart
	for _, s := range sections {
		charts = append(charts, s.Charts...)
		for i, t := range s.Tables {
			s.Tables[i] = withoutEmptyColumns(t)
		}
	}
	chart.AssignLooks(charts)
	return sections
}

// PrintSummary writes the median of every cell of f for a terminal, and then its first sweep.
func PrintSummary(w io.Writer, screen table.Screen, f *results.File) error {
	r := Select(f)
	summary := document.Document{Sections: []document.Section{{Tables: r.summary()}}}
	for _, sweep := range allSweeps(r) {
		if findings := sweep.findings(); len(findings) > 0 {
			summary.Sections = append(summary.Sections, document.Section{Findings: findings, Tables: []table.Table{sweep.ratioTable()}})
			break
		}
	}
	summary.Sections = finish(summary.Sections)
	return summary.Print(w, screen)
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
