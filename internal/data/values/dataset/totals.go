package dataset

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dcled/internal/data/values/decimal"
)

// Labels of rows that are computed from the others. "All" is what pivot tables write.
var (
	sumLabels  = []string{"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "totale", "totaal"}
	meanLabels = []string{"average", "mean", "median"}
	allLabels  = []string{"all", "(all)", "overall"}
)

// startsWithLabel reports whether a cell is like "Sum:" or "Total sales".
func startsWithLabel(cell []byte, labels []string) bool {
	return slices.ContainsFunc(labels, func(label string) bool {
		n := len(label)
		return len(cell) >= n && cell[0]|0x20 == label[0] && strings.EqualFold(string(cell[:n]), label) &&
			(len(cell) == n || cell[n] == ':' || cell[n] == ' ')
	})
}

func isTotal(cell []byte) bool {
	if len(cell) == 0 || cell[0] < 'A' && cell[0] != '(' {
		return false
	}
	return startsWithLabel(cell, sumLabels) || startsWithLabel(cell, meanLabels) ||
		slices.ContainsFunc(allLabels, func(label string) bool { return len(cell) == len(label) && strings.EqualFold(string(cell), label) })
}

// isSubtotal reports whether a cell is like "East Total", as Excel writes them.
func isSubtotal(cell []byte) bool {
	const suffix = " total"
	return len(cell) > len(suffix) && cell[len(cell)-1]|0x20 == 'l' && strings.EqualFold(string(cell[len(cell)-len(suffix):]), suffix)
}

// A tally keeps approximate statistics of one column. They are used to detect rows of totals, and
// never for a result.
type tally struct {
	first, last float64
	least, most float64 // before the last
	sum, size   float64 // of the values, and of their magnitudes
	nonzero     int
}

// isSumOfOthers reports whether x, one of the values, is what at least two others add up to.
func (t *tally) isSumOfOthers(x float64) bool {
	return x != 0 && t.nonzero > 2 && math.Abs(t.sum-2*x) <= 1e-12*t.size
}

// totals looks for a row that is computed from the others, such as their sum, since counting it as
// data would distort the result.
type totals struct {
	*layout
	tallies     []tally
	top, bottom int // the lines of the first and the last row
	footer      int // the --footer that would leave out the last row and all that follows it

	first  string // describes the first row with a label such as "Total"
	latest bool   // the last row has such a label

	// The last label that was seen.
	label        []byte
	line, column int
	repeated     bool // the label before it was the same
	leading      bool // it is the first text in its row
}

func newTotals(l *layout) totals { return totals{layout: l, tallies: make([]tally, len(l.columns))} }

// add counts a value. The least and the most lag one row behind, so that the last row can be held
// against those above it.
func (t *tally) add(x float64, isFirst bool) {
	if isFirst {
		t.first = x
		t.least = x
		t.most = x
	} else {
		t.least = min(t.least, t.last)
		t.most = max(t.most, t.last)
	}
	t.last = x
	t.sum += x
	t.size += math.Abs(x)
	if x != 0 {
		t.nonzero++
	}
}

func (s *totals) see(row *record, values []decimal.Number) {
	for i, v := range values {
		s.tallies[i].add(v.Approximate(), s.top == 0)
	}
	s.bottom = row.line
	if s.top == 0 {
		s.top = row.line
	}
	s.footer = 1
	if row.multiline {
		s.footer = row.textLines()
	}
	s.seeLabel(row)
}

// seeLabel remembers where a row has a label such as "Total".
func (s *totals) seeLabel(row *record) {
	c := slices.IndexFunc(row.cells, func(cell []byte) bool { return isTotal(cell) || isSubtotal(cell) })
	s.latest = c >= 0
	if !s.latest {
		return
	}
	s.leading = !slices.ContainsFunc(row.cells[:c], func(cell []byte) bool { return len(cell) > 0 })
	s.repeated = c == s.column && bytes.Equal(s.label, row.cells[c])
	s.line = row.line
	s.column = c
	s.label = append(s.label[:0], row.cells[c]...)
	if s.first == "" {
		s.first = s.String()
	}
}

func (s *totals) String() string {
	return fmt.Sprintf("line %d, %s: %.40q looks like a row of totals", s.line, s.describe(s.column), s.label)
}

// endsInTotals reports whether the labelled last row is more likely a row of totals than data.
// "Average" can also be a rating and "all" a category, so those labels need more evidence.
func (s *totals) endsInTotals() bool {
	switch {
	case startsWithLabel(s.label, sumLabels), slices.ContainsFunc(s.tallies, func(t tally) bool { return t.isSumOfOthers(t.last) }):
		return true
	case s.repeated:
		return false
	case startsWithLabel(s.label, meanLabels): // which may be rounded
		return slices.ContainsFunc(s.tallies, func(t tally) bool { return math.Floor(t.least) <= t.last && t.last <= math.Ceil(t.most) })
	}
	return s.leading && isTotal(s.label)
}

// report refuses labelled totals in the last row, unless --footer has settled where the
// table ends. Any others get a note, and so does a first or last row that is the sum of the rest.
func (s *totals) report(notes *[]string) error {
	if s.latest && s.Footer == nil && s.endsInTotals() {
		return fmt.Errorf("%s; pass --footer %d to leave it out or --footer 0 to keep it", s, s.footer)
	}
	if s.first != "" {
		*notes = append(*notes, s.first+", but counts as data")
	}
	for i, t := range s.tallies {
		const format = "line %d, %s: the value is the sum of all the others, but counts as data; %s"
		switch name := s.describe(s.columns[i]); {
		case s.Footer == nil && !s.latest && t.isSumOfOthers(t.last):
			*notes = append(*notes, fmt.Sprintf(format, s.bottom, name, fmt.Sprintf("pass --footer %d if it is a total, or --footer 0 if it is not", s.footer)))
			return nil
		case s.first == "" && t.isSumOfOthers(t.first):
			*notes = append(*notes, fmt.Sprintf(format, s.top, name, "remove the line if it is a total"))
			return nil
		}
	}
	return nil
}
