package table

import (
	"slices"
	"strings"
)

// minProse is the narrowest that a column of sentences gets. It keeps short
// phrases, such as a verdict, on one line.
const minProse = 24

// fit returns the first layout that fits the screen, from the easiest to read
// to the narrowest.
func (s Screen) fit(t Table) []string {
	limit := int(s)
	inline := t.inline()
	stacked := t.stacked()
	for _, layout := range []func() []string{
		inline.lines,
		stacked.lines,
		func() []string { return inline.wrapped(limit).lines() },
		func() []string { return inline.blocks(limit, Table.sameGroup) },
		func() []string { return stacked.blocks(limit, Table.sameGroup) },
		func() []string { return inline.blocks(limit, func(Table, int) bool { return false }) },
		func() []string { return t.hanging(s, Table.inline) },
		func() []string { return t.hanging(s, Table.stacked) },
		func() []string { return t.hanging(s, func(t Table) Table { return t.inline().wrapped(limit) }) },
		func() []string { return t.hanging(s, func(t Table) Table { return t.stacked().wrapped(limit) }) },
	} {
		if lines := layout(); lines != nil && s.Fits(lines) {
			return lines
		}
	}
	return t.records(s)
}

// wrapped narrows the widest columns of words until the table fits or none can
// give more, and continues their entries on further rows.
func (t Table) wrapped(limit int) Table {
	widths := t.widths()
	least := slices.Clone(widths)
	for i, c := range t.Columns {
		if !c.Left {
			continue
		}
		least[i] = max(minProse, width(c.Name))
		for _, r := range t.Rows {
			for _, line := range wrap(r.Entry(i).Text, gap, 0) {
				least[i] = max(least[i], width(line))
			}
		}
	}
	for total(widths) > limit {
		widest := -1
		for i, w := range widths {
			if w > least[i] && (widest < 0 || w > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	out := Table{Columns: t.Columns}
	for _, r := range t.Rows {
		first := len(out.Rows)
		for i, w := range widths {
			lines := []string{r.Entry(i).Text}
			if width(lines[0]) > w {
				lines = wrap(lines[0], gap, w)
			}
			for j, line := range lines {
				if first+j == len(out.Rows) {
					out.Add(make([]Entry, len(widths))...)
				}
				out.Rows[first+j].Entries[i].Text = line
			}
		}
	}
	return out
}

// hanging gives the first entry of each row a line of its own, above the others.
// That suits long names, such as those of benchmarks.
func (t Table) hanging(s Screen, arrange func(Table) Table) []string {
	if len(t.Columns) < 2 || len(t.Rows) == 0 {
		return nil
	}
	// A row may take several lines, so a mark in place of its name shows where it starts.
	const mark = "*"
	marked := Table{Columns: slices.Concat([]Column{{}}, t.Columns[1:])}
	for _, r := range t.Rows {
		marked.Add(slices.Concat([]Entry{Plain(mark)}, r.Entries[min(1, len(r.Entries)):])...)
	}
	lines := wrap(t.Columns[0].Name, "", int(s))
	rows := t.Rows
	for _, line := range arrange(marked).lines() {
		if strings.HasPrefix(line, mark) {
			if name := rows[0].Entry(0).String(); name != "" {
				lines = append(lines, strings.Split(s.FoldName(name), "\n")...)
			}
			rows = rows[1:]
		}
		if len(line) > len(mark) {
			lines = append(lines, line[len(mark):])
		}
	}
	return lines
}

// records gives every entry a line of its own, after its heading.
func (t Table) records(s Screen) (lines []string) {
	for _, r := range t.Rows {
		for i, c := range t.Columns {
			line := r.Entry(i).String()
			if line == "" {
				continue
			}
			if heading := strings.TrimSpace(Printable(c.Group + " " + c.Name)); heading != "" {
				line = heading + ": " + line
			}
			if i > 0 {
				line = gap + line
			}
			lines = append(lines, strings.Split(s.FoldName(line), "\n")...)
		}
	}
	return lines
}
