package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// What a page of a journal holds in the type of a table: characters across one column and across
// both, and rows from top to bottom.
const (
	oneColumn  Screen = 56
	twoColumns Screen = 118
	pageRows          = 54
)

// latexRule is a line across a table, with room on both sides.
const latexRule = "\\noalign{\\vskip2pt}\\hline\\noalign{\\vskip2pt}\n"

// LaTeX renders the table as a float with a label, which needs no package. A table that is too wide for
// one column spans two. What is still too wide, or too long for a page, continues in further floats.
func (t Table) LaTeX(label string) string {
	t = t.spelled()
	screen, float := oneColumn, "table"
	if total(t.widths()) > oneColumn.limit() {
		screen, float = twoColumns, "table*"
	}
	var parts []Table
	for _, block := range screen.blocks(t) {
		parts = append(parts, block.pages(screen.narrowed(block))...)
	}
	var b strings.Builder
	for i, part := range parts {
		fmt.Fprintf(&b, "\\begin{%s}[!tp]\n", float)
		if i == 0 {
			fmt.Fprintf(&b, "\\caption{%s}\n\\label{%s}\n", escapeLaTeX(t.Title), label)
		} else {
			fmt.Fprintf(&b, "\\addtocounter{table}{-1}\n\\caption{%s (continued)}\n", escapeLaTeX(t.Title))
		}
		b.WriteString("\\smallskip\\footnotesize\\setlength{\\tabcolsep}{2pt}\n")
		part.tabular(&b, screen)
		fmt.Fprintf(&b, "\\par\n\\parbox{\\linewidth}{\\scriptsize %s}\n", escapeLaTeX(strings.Join(t.Notes, " ")))
		fmt.Fprintf(&b, "\\end{%s}\n", float)
	}
	return b.String()
}

// pages wraps the table to these widths and cuts it into parts that fit a page. The lines of a row stay together.
func (t Table) pages(widths []int) []Table {
	pages := []Table{{Columns: t.Columns}}
	used := 0
	for _, r := range t.Rows {
		lines := Table{Columns: t.Columns, Rows: []Row{r}}.wrapped(widths).Rows
		height := len(lines) + len(wrap(r.above, "", twoColumns.limit()))
		if r.Break { // its rule takes room too
			height++
		}
		if used > 0 && used+height > pageRows {
			pages = append(pages, Table{Columns: t.Columns})
			used = 0
		}
		last := &pages[len(pages)-1]
		last.Rows = append(last.Rows, lines...)
		used += height
	}
	return pages
}

func (t Table) tabular(b *strings.Builder, screen Screen) {
	// The empty group keeps an entry that starts with [ or * from joining the \\ before it.
	row := func(entries []string) { fmt.Fprintf(b, "{}%s \\\\\n", strings.Join(entries, " & ")) }
	above := func(text string) {
		for _, line := range wrap(text, "", screen.limit()) {
			fmt.Fprintf(b, "\\multicolumn{%d}{l}{%s} \\\\\n", len(t.Columns), escapeLaTeX(line))
		}
	}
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
	fmt.Fprintf(b, "\\begin{tabular*}{\\linewidth}{@{\\extracolsep{\\fill}}%s}\n%s", align, latexRule)
	for _, c := range t.Columns {
		above(c.above)
	}
	for _, s := range t.Spans() {
		groups = append(groups, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, s.Count, escapeLaTeX(s.Group)))
	}
	if groups != nil {
		fmt.Fprintf(b, "%s \\\\\n", strings.Join(groups, " & "))
	}
	row(names)
	for i, r := range t.Rows {
		if i == 0 || r.Break {
			b.WriteString(latexRule)
		}
		above(r.above)
		entries := make([]string, len(t.Columns))
		for j := range entries {
			// Spaces after a short note keep the values aligned, so each becomes as wide as a digit.
			text := strings.TrimRight(r.Entry(j).Text, " ")
			entries[j] = escapeLaTeX(text) + strings.Repeat(`\enspace`, len(r.Entry(j).Text)-len(text))
			if r.Aside && text != "" {
				entries[j] = `\textit{` + entries[j] + "}"
			}
		}
		row(entries)
	}
	b.WriteString(latexRule + "\\end{tabular*}\n")
}

// spelled returns the table with [spell] applied to its grid, so that the codes count towards its width.
func (t Table) spelled() Table {
	t.Columns = slices.Clone(t.Columns)
	for i, c := range t.Columns {
		t.Columns[i].Group, t.Columns[i].Name = spell(c.Group), spell(c.Name)
	}
	t.Rows = slices.Clone(t.Rows)
	for i, r := range t.Rows {
		t.Rows[i].Entries = nil
		for _, e := range r.Entries {
			t.Rows[i].Entries = append(t.Rows[i].Entries, Entry{spell(e.Text), spell(e.Note)})
		}
	}
	return t
}

var latexSymbols = map[rune]string{
	'~': `$\sim$`, 'µ': `$\mu$`, '±': `$\pm$`, '×': `$\times$`, '–': "--", '†': `$^\dagger$`, '“': "``", '”': "''",
	'≤': `$\leq$`, '≥': `$\geq$`,
	'<': "$<$", '>': "$>$", '|': "$|$", '\\': `$\backslash$`, '{': `$\{$`, '}': `$\}$`,
	'%': `\%`, '&': `\&`, '#': `\#`, '_': `\_`, '^': `\^{}`, '$': `{\char36}`, '"': "''", '`': "{`}",
}

// accented lists the letters beyond ASCII that LaTeX sets without a package.
const accented = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"

// spell replaces the characters that the standard fonts lack with their codes.
func spell(s string) string {
	var b strings.Builder
	for _, r := range Printable(s) {
		if r <= unicode.MaxASCII || latexSymbols[r] != "" || strings.ContainsRune(accented, r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "(%U)", r)
		}
	}
	return b.String()
}

// escapeLaTeX makes s plain text in LaTeX.
func escapeLaTeX(s string) string {
	var b strings.Builder
	var last rune
	for _, r := range spell(s) {
		if r == '-' && last == '-' { // or the two would be set as one dash
			b.WriteString("{}")
		}
		last = r
		if symbol, ok := latexSymbols[r]; ok {
			b.WriteString(symbol)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
