package table

import (
	"encoding/csv"
	"fmt"
	"strings"
)

// Markdown renders the table as GitHub shows it, with the title in bold.
func (t Table) Markdown() string {
	var b strings.Builder
	if t.Title != "" {
		fmt.Fprintf(&b, "**%s**\n\n", EscapeMarkdown(t.Title))
	}
	rule := "|"
	for _, c := range t.Columns {
		fmt.Fprintf(&b, "| %s ", EscapeMarkdown(strings.TrimSpace(c.Group+" "+c.Name)))
		if c.Left {
			rule += ":--|"
		} else {
			rule += "--:|"
		}
	}
	fmt.Fprintf(&b, "|\n%s\n", rule)
	for _, r := range t.Rows {
		for i := range t.Columns {
			text := EscapeMarkdown(r.Entry(i).String())
			if r.Aside && text != "" {
				text = "*" + text + "*"
			}
			fmt.Fprintf(&b, "| %s ", text)
		}
		b.WriteString("|\n")
	}
	for _, note := range t.Notes {
		fmt.Fprintf(&b, "\n%s\n", EscapeMarkdown(note))
	}
	return b.String()
}

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "#", `\#`, "$", `\$`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;",
)

// EscapeMarkdown makes s plain text within one line of Markdown.
func EscapeMarkdown(s string) string { return markdownEscapes.Replace(Printable(s)) }

// CSV renders records whose numbers are not negative. A field that a
// spreadsheet would run as a formula gets a leading apostrophe.
func CSV(records [][]string) string {
	var b strings.Builder
	w := csv.NewWriter(&b)
	for _, record := range records {
		fields := make([]string, len(record))
		for i, field := range record {
			fields[i] = strings.TrimSpace(Printable(field))
			if strings.IndexAny(fields[i], "=+-@") == 0 {
				fields[i] = "'" + fields[i]
			}
		}
		_ = w.Write(fields) // a strings.Builder takes every write
	}
	w.Flush()
	return b.String()
}
