package table

import (
	"slices"
	"strings"
)

// minWords is the narrowest that a column of words gets. It keeps short phrases, such as
// a verdict, on one line.
const minWords = 16

// fit returns the lines of a table.
func (s Screen) fit(t Table) []string {
	var lines []string
	for i, block := range s.blocks(t) {
		if i > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, s.lines(block.wrapped(s.narrowed(block)))...)
	}
	return lines
}

// blocks lays a table out. If it is too wide, the notes of its entries go under their values and
// its words wrap. If that is not enough, the columns that have no room continue in a further block
// below, which repeats the labels. Nothing ever cuts a number or a word.
func (s Screen) blocks(t Table) []Table {
	if s != Pipe && len(t.Columns) > 1 && s.isCrowded(t) && !s.hasRoom(t) {
		t = t.namesAbove()
	}
	// A table that must be split anyway keeps its notes beside their values, which is easier to read,
	// unless that leaves them no room beside the labels.
	grid := t.inline()
	if total(grid.widths()) > s.limit() && (s.hasRoom(t) || s != Pipe && s.isCrowded(grid)) {
		grid = t
	}
	return s.split(grid)
}

// hasRoom reports whether the table fits in one block once its words wrap.
func (s Screen) hasRoom(t Table) bool { return total(s.narrowed(t)) <= s.limit() }

// labels returns the number of leading columns that name the rows.
func (t Table) labels() int {
	if i := slices.IndexFunc(t.Columns, func(c Column) bool { return !c.Label }); i >= 0 {
		return i
	}
	return len(t.Columns)
}

// isCrowded reports whether the labels take too much of the screen to be repeated in every block.
func (s Screen) isCrowded(t Table) bool {
	widths := s.narrowed(t)
	room := s.limit() - total(widths[:t.labels()])
	hasNoRoom := func(column int) bool { return len(gap)+column > room }
	return room < s.limit()/4 || slices.ContainsFunc(widths[t.labels():], hasNoRoom)
}

// namesAbove moves the labels of each row to a line of their own, which every block repeats.
func (t Table) namesAbove() Table {
	names := t.labels()
	if names == len(t.Columns) { // then the row's name is the words before its first number, or else its first entry
		names = max(1, slices.IndexFunc(t.Columns, func(c Column) bool { return !c.Left }))
	}
	var headings []string
	for _, c := range t.Columns[:names] {
		headings = append(headings, c.Name)
	}
	out := Table{Columns: []Column{{Label: true, above: joined(headings)}}} // this empty column indents the figures
	for _, c := range t.Columns[names:] {
		c.Label = false
		out.Columns = append(out.Columns, c)
	}
	for _, r := range t.Rows {
		texts := make([]string, names)
		entries := make([]Entry, len(t.Columns))
		copy(entries, r.Entries)
		for i, label := range entries[:names] {
			texts[i] = label.String()
		}
		out.Rows = append(out.Rows, Row{Entries: slices.Concat([]Entry{{}}, entries[names:]), above: joined(texts)})
	}
	return out
}

// joined lists the texts that are not empty.
func joined(texts []string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), ", ")
}

// narrowed returns the widths of the columns. It takes from the widest column of words until the
// table fits, or until none has more to give.
func (s Screen) narrowed(t Table) []int {
	widths := t.widths()
	if s == Pipe || total(widths) <= s.limit() { // in a pipe, scripts expect a text on one line
		return widths
	}
	floors := t.wrapped(make([]int, len(widths))).widths() // with each word on a line of its own
	for total(widths) > s.limit() {
		widest := -1
		for i, w := range widths {
			if w > max(floors[i], minWords) && (widest < 0 || w > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	return widths
}

// wrapped gives each line of an entry a row: its text, wrapped to the column's width, and then its note.
func (t Table) wrapped(widths []int) Table {
	out := Table{Columns: t.Columns}
	for _, r := range t.Rows {
		first := len(out.Rows)
		out.Rows = append(out.Rows, r)
		out.Rows[first].Entries = make([]Entry, len(t.Columns))
		for i, c := range t.Columns {
			lines := c.wrap(r.Entry(i).Text, widths[i])
			if note := r.Entry(i).Note; note != "" {
				lines = append(lines, c.wrap(note, widths[i])...)
			}
			for j, line := range lines {
				if first+j == len(out.Rows) {
					out.Add(make([]Entry, len(t.Columns))...)
				}
				out.Rows[first+j].Entries[i].Text = line
			}
		}
	}
	return out
}

// wrap returns the lines of a text in this column. Only a column of words has more than one.
func (c Column) wrap(text string, limit int) []string {
	if !c.Left || width(text) <= limit {
		return []string{text}
	}
	return wrap(text, gap, limit)
}

// split divides the columns among as many blocks as the screen needs. Each block starts with the labels.
func (s Screen) split(t Table) []Table {
	labels := t.labels()
	if s.hasRoom(t) || len(t.Columns) < 2 || s == Pipe && s.isCrowded(t) {
		return []Table{t}
	}
	var blocks []Table
	for first := labels; first < len(t.Columns); {
		end := first + 1
		for end < len(t.Columns) && s.hasRoom(t.slice(labels, first, end+1)) {
			end++
		}
		// A group of columns moves to the next block as a whole, unless it fills this one alone.
		for _, span := range t.Spans() {
			if first < span.First && span.First < end && end < span.First+span.Count {
				end = span.First
			}
		}
		blocks = append(blocks, t.slice(labels, first, end))
		first = end
	}
	return blocks
}

// slice keeps the labels and the columns [first, end).
func (t Table) slice(labels, first, end int) Table {
	out := Table{Columns: slices.Concat(t.Columns[:labels], t.Columns[first:end])}
	for _, r := range t.Rows {
		full := make([]Entry, len(t.Columns)) // a row may be short
		copy(full, r.Entries)
		r.Entries = slices.Concat(full[:labels], full[first:end])
		out.Rows = append(out.Rows, r)
	}
	return out
}
