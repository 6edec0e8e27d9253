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
	limit, inline, stacked := int(s), t.inline(), t.stacked()
	for _, layout := range []func() []string{
		inline.lines,
		stacked.lines,
		func() []string { return inline.wrapped(limit).lines() },
		func() []string { return inline.blocks(limit, Table.sameGroup) },
		func() []string { return stacked.blocks(limit, Table.sameGroup) },
		func() []string { return inline.blocks(limit, func(Table, int) bool { return false }) },
		func() []string { return t.hanging(s, Table.inline) },
		func() []string { return t.hanging(s, Table.stacked) },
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
func (t Table) hanging(s Screen, placeNotes func(Table) Table) []string {
	if len(t.Columns) < 2 {
		return nil
	}
	// The other columns keep an empty first one, which indents them.
	rest := Table{Columns: slices.Concat([]Column{{}}, t.Columns[1:])}
	for _, r := range t.Rows {
		entries := make([]Entry, len(t.Columns))
		copy(entries, r.Entries)
		entries[0] = Entry{}
		rest.Add(entries...)
	}
	grid := placeNotes(rest).lines()
	heading := len(grid) - len(placeNotes(rest).Rows)
	lines := slices.Concat(wrap(t.Columns[0].Name, "", int(s)), grid[:heading])
	grid = grid[heading:]
	for i, r := range t.Rows {
		height := len(placeNotes(Table{Columns: rest.Columns, Rows: rest.Rows[i : i+1]}).Rows)
		lines = append(append(lines, wrap(r.Entry(0).String(), "", int(s))...), grid[:height]...)
		grid = grid[height:]
	}
	return lines
}

// records gives every entry a line of its own, after its heading.
func (t Table) records(s Screen) []string {
	var lines []string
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
			lines = append(lines, strings.Split(s.Fold(line), "\n")...)
		}
	}
	return lines
}
