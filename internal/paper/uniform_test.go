package paper

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/internal/paper/synthetic"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
)

// checkUniform checks what holds for every table and plot of a report.
func checkUniform(t *testing.T, d *document.Document) {
	t.Helper()
	lookOf := map[string]chart.Look{}
	meaningOf := map[chart.Look]string{}
	for _, s := range d.Sections {
		for _, tab := range s.Tables {
			for i, column := range tab.Columns {
				isFilled := func(row table.Row) bool { return strings.Trim(row.Entry(i).String(), table.Missing) != "" }
				if !slices.ContainsFunc(tab.Rows, isFilled) {
					t.Errorf("%s: column %d, %q, is empty", tab.Title, i, column.Name)
				}
			}
		}
		for _, c := range s.Charts {
			for _, p := range c.Panels {
				for _, line := range p.Series {
					if look, seen := lookOf[line.Meaning]; seen && look != line.Look {
						t.Errorf("%s changes its look in %s", line.Name, c.Name)
					}
					if meaning, seen := meaningOf[line.Look]; seen && meaning != line.Meaning {
						t.Errorf("%s has the look of %s in %s", line.Name, meaning, c.Name)
					}
					lookOf[line.Meaning] = line.Look
					meaningOf[line.Look] = line.Meaning
				}
			}
		}
	}
}

func TestATimeOrRatioWithoutARangeIsMarkedInEveryTable(t *testing.T) {
	unmarked := regexp.MustCompile(`^~?[\d.,]+( ([nµm]?s|min|h|days)|×)†?$`)
	f := firstSamples(withRace(func(string, string) float64 { return 2 }))
	source := Source("run", firstSamples(small()))
	for _, d := range []*document.Document{Report(f), report.SideBySide([]report.Source{source, source})} {
		checkUniform(t, d)
		marks := 0
		for _, s := range d.Sections {
			if s.ID == "gaps" { // its ratios are medians over cells, which never have a range
				continue
			}
			for _, tab := range s.Tables {
				marks += strings.Count(tab.Texts(), table.FewSamplesMark)
				for _, row := range tab.Rows {
					for _, e := range row.Entries {
						if !row.Aside && unmarked.MatchString(e.Text) {
							t.Fatalf("%s has %s without its mark", tab.Title, e)
						}
					}
				}
			}
		}
		if marks == 0 {
			t.Error("no table has a mark")
		}
	}
}

// The plots name a scheme by its title or by its name, so this finds each line's scheme from its label.
func TestASchemeHasOneLookInAllPlots(t *testing.T) {
	f := synthetic.File(50, 10, 50)
	r := report.Select(f)
	looks := map[string]map[chart.Look]bool{}
	for _, s := range Report(f).Sections {
		for _, c := range s.Charts {
			for _, p := range c.Panels {
				for _, line := range p.Series {
					label, _, _ := strings.Cut(line.Name, " on ")
					for _, scheme := range r.Schemes() {
						if label == scheme || label == r.Title(scheme) {
							if looks[scheme] == nil {
								looks[scheme] = map[chart.Look]bool{}
							}
							looks[scheme][line.Look] = true
						}
					}
				}
			}
		}
	}
	for _, scheme := range r.Schemes() {
		if len(looks[scheme]) != 1 {
			t.Errorf("%s has the looks %v", scheme, looks[scheme])
		}
	}
}
