package table

import (
	"encoding/csv"
	"fmt"
	"strings"
	"unicode"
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

// LaTeX renders the tables as a document for pdflatex. It needs no package,
// so each table environment can be pasted into a paper as it is.
func LaTeX(tables ...Table) string {
	var b strings.Builder
	b.WriteString("\\documentclass{article}\n\\pagestyle{empty}\n" +
		"\\setlength{\\textwidth}{7in}\\setlength{\\oddsidemargin}{-0.25in}\n" +
		"\\setlength{\\textheight}{9.5in}\\setlength{\\topmargin}{-0.75in}\n\\begin{document}\n")
	for _, t := range tables {
		t.latex(&b)
	}
	b.WriteString("\n\\end{document}\n")
	return b.String()
}

func (t Table) latex(b *strings.Builder) {
	// The empty group keeps an entry that starts with [ or * from joining the \\ before it.
	row := func(entries []string) { fmt.Fprintf(b, "{}%s \\\\\n", strings.Join(entries, " & ")) }
	var align string
	var names, groups []string
	for _, c := range t.Columns {
		names = append(names, escapeLaTeX(c.Name))
		if c.Left {
			align += "l"
		} else {
			align += "r"
		}
	}
	fmt.Fprintf(b, "\n\\begin{table}[!ht]\n\\caption{%s}\n\\smallskip\\footnotesize\\renewcommand{\\arraystretch}{1.1}\n"+
		"\\centerline{\\begin{tabular}{%s}\n\\hline\n", escapeLaTeX(t.Title), align)
	for _, s := range t.Spans() {
		groups = append(groups, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, s.Count, escapeLaTeX(s.Group)))
	}
	if groups != nil {
		fmt.Fprintf(b, "%s \\\\\n", strings.Join(groups, " & "))
	}
	row(names)
	for i, r := range t.wrapped(t.widths()).Rows {
		if i == 0 || r.Break {
			b.WriteString("\\hline\n")
		}
		entries := make([]string, len(t.Columns))
		for j := range entries {
			entries[j] = escapeLaTeX(r.Entry(j).Text)
			if r.Aside && entries[j] != "" {
				entries[j] = `\textit{` + entries[j] + "}"
			}
		}
		row(entries)
	}
	b.WriteString("\\hline\n\\end{tabular}}\n\\smallskip\n")
	for _, note := range t.Notes {
		fmt.Fprintf(b, "%s\n", escapeLaTeX(note))
	}
	b.WriteString("\\end{table}\n")
}

var latexSymbols = map[rune]string{
	'~': `$\sim$`, 'µ': `$\mu$`, '±': `$\pm$`, '×': `$\times$`, '–': "--", '†': `$\dagger$`,
	'<': "$<$", '>': "$>$", '|': "$|$", '\\': `$\backslash$`, '{': `$\{$`, '}': `$\}$`,
	'%': `\%`, '&': `\&`, '#': `\#`, '_': `\_`, '^': `\^{}`, '$': `{\char36}`, '"': "''", '`': "{`}",
}

// escapeLaTeX spells characters that the standard fonts lack by their code.
func escapeLaTeX(s string) string {
	var b strings.Builder
	for _, r := range Printable(s) {
		if symbol, ok := latexSymbols[r]; ok {
			b.WriteString(symbol)
		} else if r > unicode.MaxASCII {
			fmt.Fprintf(&b, "(%U)", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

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
