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
	const boxStart = 0xe2 // the first byte of every character for drawing boxes
	switch {
	case len(line) < 4:
		return line
	case line[0] == '(' && rowCount.Match(line):
		return line[:0]
	case line[0] != boxStart && line[0] != '|' && line[1] != '-' && line[1] != '=': // most lines end here
		return line
	case rule.Match(line) && (line[0] == boxStart || bytes.ContainsAny(line, "+|")):
		return line[:0]
	case bytes.HasPrefix(line, []byte("│")):
		return bytes.ReplaceAll(line, []byte("│"), []byte("|"))
	}
	return line
}
