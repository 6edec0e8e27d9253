package dataset

import (
	"fmt"
	"slices"
	"strings"
)

var totalLabels = []string{"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "totale", "totaal", "average", "mean"}

// isTotal reports whether a cell is a label like "Sum:" or "Total sales".
func isTotal(cell []byte) bool {
	if len(cell) == 0 || cell[0] < 'A' {
		return false
	}
	return slices.ContainsFunc(totalLabels, func(label string) bool {
		n := len(label)
		return len(cell) >= n && cell[0]|0x20 == label[0] && strings.EqualFold(string(cell[:n]), label) &&
			(len(cell) == n || cell[n] == ':' || cell[n] == ' ')
	})
}

// totals watches the rows that count for totals, which would count values twice.
type totals struct {
	*layout
	first  string // describes the first such row
	latest bool   // whether the latest row is one
	below  int    // the rows after it that do not count
	line   int    // where the last label is, and its text
	column int
	label  []byte
}

func (s *totals) see(row *record) {
	c := slices.IndexFunc(row.cells, isTotal)
	if s.latest = c >= 0; !s.latest {
		return
	}
	s.below, s.line, s.column, s.label = 0, row.line, c, append(s.label[:0], row.cells[c]...)
	if s.first == "" {
		s.first = s.String()
	}
}

func (s *totals) String() string {
	return fmt.Sprintf("line %d, %s: %.40q looks like a row of totals", s.line, s.describe(s.column), s.label)
}

// report refuses totals in the last row, unless --footer has settled where the
// table ends. Any others get a note, since "average" may as well be a rating.
func (s *totals) report(notes *[]string) error {
	switch {
	case s.latest && s.Footer == nil:
		return fmt.Errorf("%s; pass --footer %d to leave it out or --footer 0 to keep it", s, 1+s.below)
	case s.first != "":
		*notes = append(*notes, s.first+", but counts as data")
	}
	return nil
}
