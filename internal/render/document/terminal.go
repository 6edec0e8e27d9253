package document

import (
	"fmt"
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

// claimsText sets the claims in a few lines, for a terminal.
func claimsText(screen table.Screen, claims []Claim) string {
	lines := []string{"The paper's claims"}
	for _, claim := range claims {
		lines = append(lines, screen.Wrap(claim.heading(), Indent)...)
		lines = append(lines, claim.caseLines(screen)...)
		notes := []string{claim.Finding}
		for _, c := range claim.Checks() {
			if note := table.Parenthesized(c.Reason); !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
		for _, note := range slices.DeleteFunc(notes, func(s string) bool { return s == "" }) {
			lines = append(lines, indented(screen, note)...)
		}
	}
	lines = append(lines, screen.Wrap("The written report quotes each claim and states its rule.", "")...)
	return screen.Fold(strings.Join(lines, "\n")) + "\n"
}

// Indent is the margin of all that belongs to the line above.
const Indent = "    "

// caseLines sets the two subjects side by side or, if the screen is too narrow
// for that, one under the other.
func (c Claim) caseLines(screen table.Screen) []string {
	line := func(label, first, second string) string {
		return strings.TrimRight(Indent+padded(table.Printable(label), 33)+padded(first, 32)+second, " ")
	}
	wide := []string{line("", c.Subjects[0], c.Subjects[1])}
	narrow := []string{}
	subjectWidth := max(len(c.Subjects[0]), len(c.Subjects[1])) + 2
	for _, row := range c.Cases {
		wide = append(wide, line(row.Label, row.Checks[0].text(), row.Checks[1].text()))
		narrow = append(narrow, Indent+table.Printable(row.Label))
		for i, check := range row.Checks {
			narrow = append(narrow, strings.TrimRight(Indent+"  "+padded(c.Subjects[i], subjectWidth)+check.text(), " "))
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
	lines := screen.Wrap(spacer+text, Indent)
	lines[0] = Indent + strings.TrimPrefix(lines[0], spacer)
	return lines
}

// AnswerLines sets a section's question and its answer for a terminal.
func (s Section) AnswerLines(screen table.Screen) []string {
	return append(screen.Wrap(s.Title, ""), indented(screen, s.Short+" "+s.Text)...)
}
