package document

import (
	"fmt"
	"strings"

	"example.com/dcled/internal/render/table"
)

func (d *Document) markdown() string {
	paragraph := func(text string) string { return table.EscapeMarkdown(text) + "\n" }
	blocks := []string{"# " + paragraph(d.Title), paragraph(d.Intro)}
	for _, s := range d.Sections {
		if len(s.Answers)+len(s.Claims)+len(s.Tables) == 0 {
			continue
		}
		blocks = append(blocks, "## "+paragraph(s.Title))
		for i, finding := range s.Findings {
			text := table.EscapeMarkdown(finding)
			if i == 0 {
				text = "**" + text + "**"
			}
			blocks = append(blocks, text+"\n")
		}
		if s.Intro != "" {
			blocks = append(blocks, paragraph(s.Intro))
		}
		if len(s.Answers) > 0 {
			blocks = append(blocks, answersMarkdown(s)...)
			continue
		}
		if len(s.Claims) > 0 {
			blocks = append(blocks, Markdown(claimTables(s.Claims)), paragraph(s.Footnote))
		}
		blocks = append(blocks, Markdown(s.Tables))
	}
	if len(d.Environment) > 0 {
		t := table.Table{Columns: []table.Column{table.Label("key"), table.Label("value")}}
		for _, c := range d.Environment {
			t.AddPlain(c.Key, c.Value)
		}
		blocks = append(blocks, "## Environment\n", t.Markdown())
	}
	return strings.Join(blocks, "\n")
}

// Markdown sets tables one after the other.
func Markdown(tables []table.Table) string {
	var blocks []string
	for _, t := range tables {
		blocks = append(blocks, t.Markdown())
	}
	return strings.Join(blocks, "\n")
}

// claimTables sets the claims in full, for Markdown.
func claimTables(claims []Claim) []table.Table {
	var tables []table.Table
	for _, claim := range claims {
		t := table.Table{
			Title: claim.heading(),
			Columns: []table.Column{
				table.Label("case"), table.Label("of"), {Name: "paper"}, {Name: "measured"}, {Name: "interval"}, {Name: "verdict", Left: true},
			},
		}
		for _, q := range claim.Quotes {
			t.Notes = append(t.Notes, q.String())
		}
		t.Notes = append(t.Notes, strings.TrimSpace(claim.Finding+" Rule: "+claim.Rule))
		for _, row := range claim.Cases {
			var rows [][]table.Entry
			for i, c := range row.Checks {
				rows = append(rows, []table.Entry{
					table.Plain(claim.Subjects[i]), table.Plain(c.Published), table.Plain(c.Value), table.Plain(c.Interval),
					{Text: string(c.Verdict), Note: table.Parenthesized(c.Reason)},
				})
			}
			table.AddGroup(&t, strings.TrimSpace(row.Label+" "+table.Parenthesized(row.Detail)), rows)
		}
		tables = append(tables, t)
	}
	return tables
}

// answersMarkdown sets the names and the answers, as blocks.
func answersMarkdown(s Section) []string {
	var names strings.Builder
	for _, name := range s.Names {
		fmt.Fprintf(&names, "- **%s**: %s\n", table.EscapeMarkdown(name.Name), table.EscapeMarkdown(name.Meaning))
	}
	blocks := []string{names.String()}
	for _, a := range s.Answers {
		blocks = append(blocks, "### "+a.Question+"\n", "**"+table.EscapeMarkdown(a.Short)+"** "+table.EscapeMarkdown(a.Text)+"\n")
	}
	return append(blocks, table.EscapeMarkdown(s.Footnote)+"\n")
}
