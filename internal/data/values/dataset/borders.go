package dataset

import (
	"bytes"
	"regexp"
)

// Databases and Markdown print a table with borders. Its rules, such as +----+----+, count as blank
// lines, and its bars separate the columns.

var rule = regexp.MustCompile(`^[-=+|: \t]*(---|===)[-=+|: \t]*$|^[\x{2500}-\x{257f} ]+$`)

// rowCount is the line that psql prints below a table.
var rowCount = regexp.MustCompile(`^\(\d+ rows?\)$`)

// withoutBorders returns nothing for a rule, and turns the bars of a drawn box into plain ones.
func withoutBorders(line []byte) []byte {
	const boxStart = 0xe2   // the first byte of every character for drawing boxes
	text := Tab.unpad(line) // a table may be indented
	switch {
	case len(text) < 4:
		return line
	case text[0] == '(' && rowCount.Match(text):
		return line[:0]
	case text[0] != boxStart && text[0] != '|' && text[1] != '-' && text[1] != '=': // most lines end here
		return line
	case rule.Match(text) && (text[0] == boxStart || bytes.ContainsAny(text, "+|")):
		return line[:0]
	case bytes.HasPrefix(text, []byte("│")):
		return bytes.ReplaceAll(line, []byte("│"), []byte("|"))
	}
	return line
}
