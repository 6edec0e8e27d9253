package cli

import (
	"fmt"
	"strconv"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/report/table"
)

type listCmd struct{}

func (listCmd) Help() string { return "Example:\n\n  dcled list" }

func (listCmd) Run(e *env) error {
	schemes := table.Table{
		Title:   "Schemes",
		Columns: labels("scheme", "servers", "max degree", "verifiable", "message space", "assumption"),
		Notes:   []string{"Servers are counted at degree 2. With more than one, privacy also assumes that no two collude."},
	}
	summaries := table.Table{Columns: labels("scheme", "what it is")}
	for _, entry := range catalog.Schemes() {
		s, err := catalog.Facts(catalog.Config{Scheme: entry.Name})
		if err != nil {
			return err
		}
		verifiable := map[bool]string{true: "yes", false: "no"}[s.Verifiable]
		schemes.AddPlain(s.Name, strconv.Itoa(s.Servers), strconv.Itoa(s.MaxDegree), verifiable, s.Messages, s.Assumption)
		summaries.AddPlain(s.Name, entry.Summary)
	}

	auto, err := catalog.NewField(catalog.Auto)
	if err != nil {
		return err
	}
	backends := table.Table{
		Title:   "Back ends",
		Columns: labels("back end", "field", "what it is"),
		Notes:   []string{"auto is " + auto.Name() + " here."},
	}
	for _, b := range catalog.Backends() {
		if f, err := b.New(); err != nil {
			backends.AddPlain(b.Name, "unavailable", b.Summary)
			backends.Notes = append(backends.Notes, fmt.Sprintf("%s: %v.", b.Name, err))
		} else {
			backends.AddPlain(b.Name, catalog.Space(f.Modulus()), b.Summary)
		}
	}
	_, err = fmt.Fprint(e.stdout, schemes.Text(), "\n", summaries.Text(), "\n", backends.Text())
	return err
}

func labels(names ...string) (columns []table.Column) {
	for _, name := range names {
		columns = append(columns, table.Label(name))
	}
	return columns
}
