package document

import (
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"example.com/dcled/internal/render/table"
)

func (d *Document) markdown() string {
	blocks := []string{"# " + paragraph(d.Title), paragraph(d.Intro)}
	for i, s := range d.Sections {
		blocks = append(blocks, d.sectionMarkdown(s)...)
		if i == 0 {
			blocks = append(blocks, paragraph(d.MarksNote()))
		}
	}
	if len(d.Environment) > 0 {
		t := table.Table{Title: "The run", Columns: []table.Column{table.Label("key"), table.Label("value")}}
		for _, c := range d.Environment {
			t.AddPlain(c.Key, c.Value)
		}
		blocks = append(blocks, t.Markdown())
	}
	return strings.Join(slices.DeleteFunc(blocks, func(block string) bool { return strings.TrimSpace(block) == "" }), "\n")
}

func paragraph(text string) string { return table.EscapeMarkdown(text) + "\n" }

func bold(text string) string { return "**" + table.EscapeMarkdown(text) + "**" }

// sectionMarkdown returns blocks, some of which may be blank.
func (d *Document) sectionMarkdown(s Section) []string {
	blocks := []string{"## " + paragraph(s.Title)}
	if s.Short != "" {
		blocks = append(blocks, strings.TrimSpace(bold(s.Short)+" "+table.EscapeMarkdown(s.Text))+"\n")
	}
	for i, finding := range s.Findings {
		if i == 0 {
			blocks = append(blocks, bold(finding)+"\n")
		} else {
			blocks = append(blocks, paragraph(finding))
		}
	}
	blocks = append(blocks, paragraph(s.Intro), Markdown(claimTables(s.Claims)), paragraph(s.Footnote), Markdown(s.TablesBefore()))
	for _, c := range s.Charts {
		link := url.URL{Path: path.Join(d.PlotFolder, c.Name+".svg")}
		blocks = append(blocks, fmt.Sprintf("![%s](%s)\n", table.EscapeMarkdown(c.Caption), link.String()), paragraph(c.Note))
	}
	var terms strings.Builder
	if len(s.Terms) > 0 {
		terms.WriteString(bold("Terms") + "\n\n")
	}
	for _, term := range s.Terms {
		fmt.Fprintf(&terms, "- %s: %s", bold(term.Name), paragraph(term.Meaning))
	}
	return append(blocks, Markdown(s.TablesAfter()), terms.String())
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
				table.Label("case"), table.Label("of"), {Name: "paper"}, {Name: "measured"}, {Name: "range"}, {Name: "verdict", Left: true},
			},
		}
		var quotes []string
		for _, q := range claim.Quotes {
			quotes = append(quotes, q.String())
		}
		t.Notes = []string{strings.Join(quotes, "; "), strings.TrimSpace(claim.Finding + " Rule: " + claim.Rule)}
		if claim.Command != "" {
			t.Notes = append(t.Notes, "Cells: "+claim.Cells+".", "To measure them again: "+claim.Command)
		}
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
