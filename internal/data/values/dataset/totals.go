package dataset

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/dcled/internal/data/values/decimal"
)

// totals looks for rows that are computed from the others, since counting them would distort the result.
//
// A row that is called a total, and is the sum of the rows above it, is left out. With only one of
// those two signs a row is a suspect, and the user must say what it is.
type totals struct {
	*layout
	figures             []figure // of the present row
	all, group          []tally  // of all data so far, and of those since the last label
	leftmost, rightmost int      // of the wanted columns
	labels              int      // how many cells the row above has filled, left of its numbers
	plainRows           int
	leftOut             int

	suspects [kinds]*suspect
	votes    [kinds]int // for each kind, the rows that the numbers bear out, less those that they do not
	head     *suspect   // a row that may sum up the group below it
	unclosed *suspect   // the first row below the last total that was left out
}

type suspect struct {
	kind      kind
	figures   []figure
	text      string
	line      int
	above     int // the lines of text above it
	plainRows int // and the rows of data down to it
}

func newTotals(l *layout) totals {
	n := len(l.columns)
	return totals{
		layout: l, leftmost: slices.Min(l.columns), rightmost: slices.Max(l.columns),
		figures: make([]figure, n), all: make([]tally, n), group: make([]tally, n),
	}
}

// leavesOut is told of each row that has a value, and reports whether it is certain to be a total.
func (s *totals) leavesOut(row *record, above int, values []decimal.Number, empty []bool) bool {
	if s.Footer != nil && *s.Footer == 0 {
		return false
	}
	for i, v := range values {
		s.figures[i] = figure{}
		if !empty[i] {
			s.figures[i] = figure{v.Approximate(), math.Pow10(max(min(v.Exp(), 0), -300))}
		}
	}
	k := s.kindOf(row)
	explained := explain(s.group, s.figures, k) || explain(s.all, s.figures, k)
	if !explained && (k == unlabelled || k == statistic) {
		k = plain
	}
	if k == plain {
		s.plainRows++
		s.suspects[plain], s.suspects[statistic] = nil, nil // these are weak signs, which count only at the end
	} else if k != statistic {
		s.closeGroup()
	}
	if k == total && explained {
		s.leftOut++
		s.unclosed = nil
		return true
	}
	here := func() *suspect {
		return &suspect{k, slices.Clone(s.figures), row.show(), row.line, above, s.plainRows}
	}
	if s.leftOut > 0 && s.unclosed == nil {
		s.unclosed = here()
	}
	switch {
	case k == total, explained && k != plain:
		s.accuse(here())
	case k != plain, s.plainRows == 1 && s.head == nil && !s.hasID(row):
		s.head = here()
		s.count(s.all)
	default:
		if explained && !s.hasID(row) {
			s.accuse(here())
		}
		s.count(s.all)
		s.count(s.group)
	}
	return false
}

func (s *totals) count(tallies []tally) {
	for i, f := range s.figures {
		tallies[i].add(f)
	}
}

func (s *totals) accuse(row *suspect) {
	s.suspects[row.kind] = cmp.Or(s.suspects[row.kind], row)
	s.votes[row.kind]++
}

// closeGroup settles whether the row at the head of the group sums it up.
func (s *totals) closeGroup() {
	if s.head != nil && explain(s.group, s.head.figures, s.head.kind) {
		s.head.kind = cmp.Or(s.head.kind, total) // a plain suspect would be cleared by the next row
		s.accuse(s.head)
	} else if s.head != nil {
		s.votes[s.head.kind]--
	}
	s.head = nil
	clear(s.group)
}

// explain reports whether the tallies explain a row. Beside a label half of its columns are enough,
// since the others may hold rates.
func explain(tallies []tally, figures []figure, k kind) bool {
	right, wrong := 0, 0
	for i, f := range figures {
		if f.unit > 0 && tallies[i].explains(f, k) {
			right++
		} else if f.unit > 0 {
			wrong++
		}
	}
	return wrong == 0 || k != plain && right >= wrong
}

// kindOf returns the kind of a row's label. To the right of the numbers, a word for a statistic counts only
// if they are all in the first column. "Average" never does, since there it is mostly a rating.
func (s *totals) kindOf(row *record) kind {
	before := s.labels
	s.labels = 0
	found := plain
	for c, cell := range row.cells {
		if len(cell) > 0 && (c == 0 || c < s.leftmost) {
			s.labels++
		}
		inPlace := c == 0 || c < s.rightmost || s.rightmost == 0 && !bytes.EqualFold(cell, []byte("average"))
		if k := labelKind(cell); k == total || found == plain && (k == maybeTotal || inPlace) {
			found = k
		}
	}
	if found == plain && s.labels < before {
		return unlabelled
	}
	return found
}

// hasID reports whether a row starts with a number or a date that is not among the values. A total would not.
func (s *totals) hasID(row *record) bool {
	return s.leftmost > 0 && len(row.cell(0)) > 0 && isDigit(row.cell(0)[0])
}

// check returns an error about the first suspect, once the file has ended after so many lines of text.
func (s *totals) check(lines int) error {
	s.closeGroup()
	first := s.unclosed
	problem := "stands below a row of totals, and may not be data"
	for k, row := range s.suspects {
		// A label that mostly comes with unrelated numbers is a name or a category.
		isName := kind(k) != plain && s.votes[k] < 0
		if row != nil && !isName && (first == nil || row.line <= first.line) {
			first, problem = row, "looks like a row of totals"
		}
	}
	if first == nil {
		return nil
	}
	if s.Footer != nil {
		lines += *s.Footer
	}
	advice := "remove such lines"
	switch {
	case first.plainRows == s.plainRows:
		advice = fmt.Sprintf("pass --footer %d to leave it out", lines-first.above)
	case first == s.unclosed:
		advice = fmt.Sprintf("remove the totals, or pass --footer %d if the table ends with them", lines-first.above)
	case first.line == s.firstLine:
		advice = fmt.Sprintf("remove it, or pass --skip %d --no-header and give the columns by number", first.line)
	}
	return fmt.Errorf("line %d, %s, %s; %s, or pass --footer 0 to take every row for data", first.line, first.text, problem, advice)
}
