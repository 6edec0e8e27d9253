package document

import (
	"io"
	"slices"
	"strings"

	"example.com/dcled/internal/render/table"
)

// Print writes every section for a terminal. The end is what a terminal still shows, so the verdicts
// and the answers come last, and a finding that opens the document comes again.
func (d *Document) Print(w io.Writer, screen table.Screen) error {
	var blocks, closing, answers []string
	if d.Intro != "" {
		blocks = append(blocks, paragraphs(screen, d.Intro))
	}
	for _, s := range d.Sections {
		if s.Short != "" {
			answers = append(answers, s.AnswerLines(screen)...)
		}
		if len(s.Claims) > 0 {
			closing = append(closing, claimsText(screen, s.Claims))
		}
		if len(s.Findings) > 0 {
			blocks = append(blocks, paragraphs(screen, s.Findings...))
		}
		for _, t := range s.Tables {
			blocks = append(blocks, screen.Table(t))
		}
	}
	if answers != nil {
		closing = append(closing, strings.Join(answers, "\n")+"\n")
	}
	if note := d.MarksNote(); note != "" {
		closing = append(closing, paragraphs(screen, note))
	}
	if len(d.Sections) > 1 && len(d.Sections[0].Findings) > 0 {
		closing = append(closing, paragraphs(screen, d.Sections[0].Findings[0]))
	}
	_, err := io.WriteString(w, strings.Join(append(blocks, closing...), "\n"))
	return err
}

func paragraphs(screen table.Screen, texts ...string) string {
	var lines []string
	for _, text := range texts {
		lines = append(lines, screen.Wrap(text, "")...)
	}
	return strings.Join(lines, "\n") + "\n"
}

// PrintHeadline writes the headline, or all of a document that has none.
func (d *Document) PrintHeadline(w io.Writer, screen table.Screen) error {
	if d.Headline == nil {
		return d.Print(w, screen)
	}
	_, err := io.WriteString(w, d.Headline(screen))
	return err
}

// claimsText sets each claim as a small table, for a terminal.
func claimsText(screen table.Screen, claims []Claim) string {
	blocks := []string{"The paper's claims\n"}
	for _, claim := range claims {
		blocks = append(blocks, screen.Table(claim.briefTable()))
	}
	blocks = append(blocks, paragraphs(screen, "The written report quotes each claim and states its rule."))
	return strings.Join(blocks, "\n")
}

// briefTable has a row for each case, with the verdicts on the two subjects side by side.
func (c Claim) briefTable() table.Table {
	t := table.Table{
		Title:   c.heading(),
		Columns: []table.Column{table.Label(""), {Name: c.Subjects[0], Left: true}, {Name: c.Subjects[1], Left: true}},
		Notes:   []string{c.Finding},
	}
	for _, row := range c.Cases {
		t.Add(table.Plain(row.Label), row.Checks[0].entry(), row.Checks[1].entry())
	}
	for _, check := range c.Checks() {
		if note := table.Parenthesized(check.Reason); !slices.Contains(t.Notes, note) {
			t.Notes = append(t.Notes, note)
		}
	}
	return t
}

func (c Check) entry() table.Entry {
	value := table.Entry{Text: c.Value, Note: c.Spread}.String()
	return table.Entry{Text: string(c.Verdict), Note: value}
}

func (c Claim) heading() string { return c.Number + ". " + c.Title + ": " + string(c.Verdict()) }

// Indent is the margin of all that belongs to the line above.
const Indent = "    "

// indented wraps a text, with every line indented.
func indented(screen table.Screen, text string) []string {
	// Wrap does not indent the first line, so a word of that width keeps the place.
	const spacer = "... "
	lines := screen.Wrap(spacer+text, Indent)
	lines[0] = Indent + strings.TrimPrefix(lines[0], spacer)
	return lines
}

// AnswerLines sets a section's question and its answer for a terminal.
func (s Section) AnswerLines(screen table.Screen) []string {
	return append(screen.Wrap(s.Title, ""), indented(screen, s.Short+" "+s.Text)...)
}
