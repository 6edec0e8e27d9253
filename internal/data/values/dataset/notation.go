package dataset

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"slices"
	"unicode"

	"example.com/dcled/internal/data/values/decimal"
)

var (
	errAmbiguous = errors.New("ambiguous")
	errOtherMark = errors.New("written with the other decimal mark")
)

// A notation is what is known of how a column writes its numbers. It matters for
// cells like 1,234, which have a value with either decimal mark.
type notation struct {
	mark    decimal.Mark // 0 while it is unknown
	grouped bool         // the other mark is known to stand between thousands

	// If the mark is unsure, a later cell may still show it. Until then, the first cell that depends on it is kept.
	unsure       bool
	doubtful     []byte
	doubtfulLine int
}

// learn sets the mark from a cell that can be read with only one of the two marks.
func (n *notation) learn(cell []byte) {
	for _, mark := range [...]decimal.Mark{decimal.Point, decimal.Comma} {
		_, form, err := decimal.Parse(cell, mark)
		if err == nil && !readsWith(cell, mark.Other()) && n.mark != mark.Other() {
			n.mark = mark
			n.grouped = n.grouped || form.Grouped
		}
	}
}

func (n *notation) parse(cell []byte, line int) (decimal.Number, error) {
	value, err := n.try(cell, line)
	if err == nil {
		return value, nil
	}
	n.learn(cell)
	return n.try(cell, line)
}

func (n *notation) try(cell []byte, line int) (decimal.Number, error) {
	mark := cmp.Or(n.mark, decimal.Point)
	value, form, err := decimal.Parse(cell, mark)
	switch {
	case err != nil && readsWith(cell, mark.Other()):
		err = errOtherMark
	case err != nil:
	case form.Marked && n.mark == 0, form.Grouped && !n.grouped:
		err = errAmbiguous
	case !form.Marked || !n.unsure:
	case !readsWith(cell, mark.Other()):
		n.unsure, n.doubtful = false, nil
	case n.doubtful == nil:
		n.doubtful, n.doubtfulLine = bytes.Clone(cell), line
	}
	return value, err
}

func readsWith(cell []byte, mark decimal.Mark) bool {
	_, _, err := decimal.Parse(cell, mark)
	return err == nil
}

// amount matches a number with a currency or a short unit.
var amount = regexp.MustCompile(`^[-+<>\p{Sc} ]*\d[\d.,]*\pZ?[%\pS\pL/]{0,4}$`)

// notations returns what the sample shows of each wanted column.
func (l *layout) notations() []notation {
	rows := slices.DeleteFunc(slices.Clone(l.rows[l.first:]), l.isComment)
	all := make([]notation, l.width)
	commaHinted := l.separator == Semicolon // or by a cell like 29,6%, which is no number
	for _, row := range rows {
		for c := range all {
			all[c].learn(row.cell(c))
			var bare notation
			bare.learn(bytes.TrimFunc(row.cell(c), func(r rune) bool { return !unicode.IsDigit(r) }))
			commaHinted = commaHinted || bare.mark == decimal.Comma && amount.Match(row.cell(c))
		}
	}
	points := slices.ContainsFunc(all, func(n notation) bool { return n.mark == decimal.Point })
	commas := slices.ContainsFunc(all, func(n notation) bool { return n.mark == decimal.Comma })

	// Other columns and earlier files can show that a mark is a decimal mark, but never that it
	// stands between thousands.
	var common decimal.Mark
	switch {
	case !points && (commas || l.afterCommas && l.separator == Semicolon):
		common = decimal.Comma
	case !commas && !l.afterCommas && (points || !commaHinted):
		common = decimal.Point
	}
	wanted := make([]notation, len(l.columns))
	for i, c := range l.columns {
		switch {
		case c == absent:
		case l.Mark != 0:
			wanted[i] = notation{mark: l.Mark, grouped: true}
		case all[c].mark != 0:
			wanted[i] = all[c]
		default:
			wanted[i] = notation{mark: common, unsure: common == decimal.Point && l.mayGroupWithPoints(rows, c, points)}
		}
	}
	return wanted
}

var (
	belowThousand = regexp.MustCompile(`^[-+]?\d{1,3}$`)
	endsInZero    = regexp.MustCompile(`\.\d\d0$`)
)

// mayGroupWithPoints reports whether there is reason to read 12.500 as 12500, in a column whose cells do
// not show their mark. pointsElsewhere says that another column has decimal points.
func (l *layout) mayGroupWithPoints(rows []*record, c int, pointsElsewhere bool) bool {
	has := func(form *regexp.Regexp) bool {
		return slices.ContainsFunc(rows, func(row *record) bool { return form.Match(row.cell(c)) })
	}
	switch {
	case l.separator == Comma: // those who write decimal commas use another separator
		return false
	case pointsElsewhere: // no program writes both 980 and 12.500 for decimals
		return has(belowThousand) && has(endsInZero)
	}
	// Tabs and bars come with tables that were formatted for people.
	return l.separator == Tab || l.separator == Pipe || has(belowThousand)
}

// HasCommas reports whether wanted column i has been read with decimal commas.
func (t *Reader) HasCommas(i int) bool { return t.notations[i].mark == decimal.Comma }
