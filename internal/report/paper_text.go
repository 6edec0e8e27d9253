package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
)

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
					{Text: string(c.Verdict), Note: parenthesized(c.Reason)},
				})
			}
			addGroup(&t, strings.TrimSpace(row.Label+" "+parenthesized(row.Detail)), rows)
		}
		tables = append(tables, t)
	}
	return tables
}

func parenthesized(s string) string {
	if s == "" {
		return ""
	}
	return "(" + s + ")"
}

// claimsText sets the claims in a few lines, for a terminal.
func claimsText(screen table.Screen, claims []Claim) string {
	lines := []string{"The paper's claims"}
	var values string
	for _, claim := range claims {
		lines = append(lines, screen.Wrap(claim.heading(), claimIndent)...)
		lines = append(lines, claim.caseLines(screen)...)
		notes := []string{claim.Finding}
		for _, c := range claim.checks() {
			values += c.Value
			if note := parenthesized(c.Reason); !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
		for _, note := range slices.DeleteFunc(notes, func(s string) bool { return s == "" }) {
			lines = append(lines, indented(screen, note)...)
		}
	}
	lines = append(lines, screen.Wrap(marksNote(values)+" The written report quotes each claim and states its rule.", "")...)
	return screen.Fold(strings.Join(lines, "\n")) + "\n"
}

const claimIndent = "    "

// caseLines sets the two subjects side by side or, if the screen is too narrow
// for that, one under the other.
func (c Claim) caseLines(screen table.Screen) []string {
	line := func(label, first, second string) string {
		return strings.TrimRight(claimIndent+padded(table.Printable(label), 33)+padded(first, 32)+second, " ")
	}
	wide, narrow := []string{line("", c.Subjects[0], c.Subjects[1])}, []string{}
	subjectWidth := max(len(c.Subjects[0]), len(c.Subjects[1])) + 2
	for _, row := range c.Cases {
		wide = append(wide, line(row.Label, row.Checks[0].text(), row.Checks[1].text()))
		narrow = append(narrow, claimIndent+table.Printable(row.Label))
		for i, check := range row.Checks {
			narrow = append(narrow, strings.TrimRight(claimIndent+"  "+padded(c.Subjects[i], subjectWidth)+check.text(), " "))
		}
	}
	if screen.Fits(wide) {
		return wide
	}
	return narrow
}

func (c Check) text() string {
	return padded(string(c.Verdict), 14) + table.Entry{Text: c.Value, Note: c.Spread}.String()
}

func padded(s string, width int) string { return fmt.Sprintf("%-*s ", width-1, s) }

func (c Claim) heading() string { return c.Number + ". " + c.Title + ": " + string(c.Verdict()) }

// indented wraps a text, with every line indented.
func indented(screen table.Screen, text string) []string {
	// Wrap does not indent the first line, so a word of that width keeps the place.
	const spacer = "... "
	lines := screen.Wrap(spacer+text, claimIndent)
	lines[0] = claimIndent + strings.TrimPrefix(lines[0], spacer)
	return lines
}

// namesText introduces the schemes for a terminal.
func namesText(screen table.Screen, s Section) string {
	lines := screen.Wrap(s.Intro, "")
	for _, name := range s.Names {
		lines = append(lines, screen.Wrap(name.Name+": "+name.Meaning, claimIndent)...)
	}
	return strings.Join(lines, "\n") + "\n"
}

// answersText sets the answers for a terminal.
func answersText(screen table.Screen, s Section) string {
	var lines []string
	for _, a := range s.Answers {
		lines = slices.Concat(lines, screen.Wrap(a.Question, ""), indented(screen, a.Short+" "+a.Text))
	}
	return strings.Join(append(lines, screen.Wrap(s.Footnote, "")...), "\n") + "\n"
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
