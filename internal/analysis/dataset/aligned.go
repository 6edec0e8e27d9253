package dataset

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"unicode/utf8"
)

var word = regexp.MustCompile(`"[^"]*"|[^ ]+`)

// A span is where a cell stands in its line, in characters.
type span struct{ from, to int }

func spans(line []byte) (all []span) {
	at, characters := 0, 0
	for _, w := range word.FindAllIndex(line, -1) {
		from := characters + utf8.RuneCount(line[at:w[0]])
		at, characters = w[1], from+utf8.RuneCount(line[w[0]:w[1]])
		all = append(all, span{from, characters})
	}
	return all
}

// checkAligned refuses a table that is laid out for the eye, if counting its words leads to
// another column than looking below the name does. That happens when both a name and
// a cell have a space inside, so that the counts agree by chance.
func (l *layout) checkAligned() error {
	rows := slices.DeleteFunc(slices.Clone(l.rows[l.first:]), func(row *record) bool { return len(row.cells) != l.width })
	if l.separator != Blank || l.header == nil || len(rows) == 0 {
		return nil
	}
	names := spans(l.header.source)
	if len(names) != l.width {
		return nil
	}
	var cells [][]span
	padded := false
	for _, row := range rows {
		own := spans(row.source)
		if len(own) != l.width || !slices.ContainsFunc(row.cells, l.isText) {
			return nil
		}
		cells, padded = append(cells, own), padded || bytes.Contains(bytes.TrimSpace(row.source), []byte("  "))
	}
	below := func(name span, c int) bool {
		return !slices.ContainsFunc(cells, func(row []span) bool { return row[c].from != name.from && row[c].to != name.to })
	}
	for _, c := range l.byName {
		for other := range l.width {
			if padded && other != c && below(names[c], other) && !below(names[c], c) {
				return fmt.Errorf("line %d: %.40q is word %d of the header, but stands above word %d of the rows, so a name or a cell has a space in it; "+
					"pass --skip %[1]d --no-header and give the columns by number, counting words", l.header.line, l.header.cell(c), c+1, other+1)
			}
		}
	}
	return nil
}
