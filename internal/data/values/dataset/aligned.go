package dataset

import (
	"fmt"
	"regexp"
)

var word = regexp.MustCompile(`"[^"]*"|[^ \t]+`)

// phrases says, for each word of a line, which phrase it is in. Words with a
// single space between them make one phrase.
func phrases(line []byte) (in []int) {
	end := 0
	phrase := -1
	for _, w := range word.FindAllIndex(line, -1) {
		if phrase < 0 || string(line[end:w[0]]) != " " {
			phrase++
		}
		in = append(in, phrase)
		end = w[1]
	}
	return in
}

// checkAligned is for tables that blanks separate.
// It refuses a table whose columns are aligned with spaces, if splitting at every space
// puts a wanted name above the wrong cells. That goes unnoticed otherwise when both a name and a
// cell contain a space, since the header and the rows then have equally many words.
func (l *layout) checkAligned() error {
	if l.header == nil || l.separator != Blank {
		return nil
	}
	names := phrases(l.header.source)
	rows := l.rows[l.first:]
	last := l.width - 1
	if len(names) != l.width {
		return nil
	}
	conflicts := make([]int, l.width)
	for _, row := range rows {
		if cells := phrases(row.source); len(cells) == l.width && cells[last] == names[last] {
			for c := range cells {
				if cells[c] != names[c] {
					conflicts[c]++
				}
			}
		}
	}
	for _, c := range l.byName {
		if conflicts[c] > 0 && 2*conflicts[c] >= len(rows) {
			return fmt.Errorf("line %d: %.40q is word %d of the header, but does not stand above word %[3]d of the rows, so a name or a cell seems to have a space in it; "+
				"pass --skip %[1]d --no-header and give the columns by number, counting words", l.header.line, l.header.cell(c), c+1)
		}
	}
	return nil
}
