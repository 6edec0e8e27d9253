package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/experiment"
	"example.com/dcled/internal/render/table"
)

type listCmd struct{}

func (listCmd) Help() string { return "Example:\n\n  dcled list" }

func (listCmd) Run(e *env) error {
	var blocks []string
	screen := screenOf(e.stdout)
	for _, t := range append(schemeTables(e.catalog), backendTable(e.catalog), shapeTable(e.catalog), experimentTable(e.catalog)) {
		if screen != table.Pipe { // a terminal may split a wide table, and only the first column should repeat
			for i := range t.Columns {
				t.Columns[i].Label = i == 0
			}
		}
		blocks = append(blocks, screen.Table(t))
	}
	_, err := fmt.Fprint(e.stdout, strings.Join(blocks, "\n"))
	return err
}

func schemeTables(cat catalog.Catalog) []table.Table {
	facts := table.Table{
		Title:   "Schemes",
		Columns: labels("scheme", "servers", "max degree", "verifiable", "message space", "assumption"),
		Notes:   []string{"Servers are counted at degree 2. With more than one, privacy also assumes that no two collude, unless a setting says otherwise."},
	}
	summaries := table.Table{Columns: labels("scheme", "what it is")}
	for _, entry := range cat.Schemes {
		summaries.AddPlain(entry.Name, entry.Summary)
		s, err := cell.Facts(cat, catalog.Config{Scheme: entry.Name})
		if err != nil {
			facts.AddPlain(entry.Name)
			facts.Notes = append(facts.Notes, fmt.Sprintf("%s does not run on %s: %v.", entry.Name, catalog.Auto, err))
			continue
		}
		verifiable := map[bool]string{true: "yes", false: "no"}[s.Verifiable]
		facts.AddPlain(s.Name, strconv.Itoa(s.Servers), strconv.Itoa(s.MaxDegree), verifiable, s.Messages, s.Assumption)
	}
	return slices.DeleteFunc([]table.Table{facts, summaries, settingTable(cat)}, func(t table.Table) bool { return len(t.Rows) == 0 })
}

func settingTable(cat catalog.Catalog) table.Table {
	t := table.Table{Title: "Settings, for --set", Columns: labels("scheme", "setting", "values", "default", "what it is")}
	for _, entry := range cat.Schemes {
		for _, s := range entry.Settings {
			t.AddPlain(entry.Name, s.Name, cmp.Or(strings.Join(s.Values, ", "), "a number"), s.Default, s.Summary)
		}
	}
	return t
}

func backendTable(cat catalog.Catalog) table.Table {
	t := table.Table{Title: "Back ends", Columns: labels("back end", "field", "forgery", "what it is")}
	for _, alias := range []string{catalog.Auto, catalog.Paper} {
		if b, err := cat.Backend(alias); err == nil {
			t.Notes = append(t.Notes, alias+" is "+b.Name+" here.")
		}
	}
	t.Notes = append(t.Notes, "Forgery is the chance that one wrong answer passes a verifiable scheme of degree 2.")
	for _, b := range cat.Backends {
		if f, err := cat.NewField(b.Name); err != nil {
			t.AddPlain(b.Name, "unavailable", "", b.Summary)
			t.Notes = append(t.Notes, err.Error()+".")
		} else {
			t.AddPlain(b.Name, cell.Space(f.Modulus()), table.Forgery(f.Modulus().Big(), 2), b.Summary)
		}
	}
	return t
}

func shapeTable(cat catalog.Catalog) table.Table {
	t := table.Table{Title: "Shapes, for --shape", Columns: labels("shape", "what a request asks")}
	for _, s := range cat.Shapes {
		t.AddPlain(s.Name, s.Summary)
	}
	return t
}

func experimentTable(cat catalog.Catalog) table.Table {
	t := table.Table{Title: "Experiments, for dcled reproduce --profile", Columns: labels("name", "title")}
	for _, name := range experiment.BuiltIn() {
		if x, err := experiment.Load(cat, name); err == nil { // a catalogue may lack its schemes
			t.AddPlain(name, x.Plan.Title)
		}
	}
	return t
}

func labels(names ...string) (columns []table.Column) {
	for _, name := range names {
		columns = append(columns, table.Label(name))
	}
	return columns
}
