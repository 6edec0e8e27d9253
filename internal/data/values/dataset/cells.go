package dataset

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/dcled/internal/data/values/decimal"
)

var missingTexts = []string{"NA", "N/A", "#N/A", "<NA>", "NaN", "null", "None"}

func (o *Options) isMissing(cell []byte) bool {
	matches := func(text string) bool { return strings.EqualFold(string(cell), strings.TrimSpace(text)) }
	if len(cell) == 0 || slices.ContainsFunc(o.Missing, matches) {
		return true
	}
	return cell[0]-'0' > 9 && cell[0] != '-' && slices.ContainsFunc(missingTexts, matches)
}

// missingValues returns the numbers among the texts for a missing cell, so that
// -999 also stands for -999.0. A text like 1,234 that has two values gives none.
func (o *Options) missingValues() (values []decimal.Number) {
	for _, text := range o.Missing {
		n := notation{mark: o.Mark, grouped: o.Mark != 0}
		if value, err := n.parse([]byte(strings.TrimSpace(text))); err == nil {
			values = append(values, value)
		}
	}
	return values
}

// isNumber reports whether a cell is a number with any decimal mark that is allowed.
func (o *Options) isNumber(cell []byte) bool {
	for _, mark := range [...]decimal.Mark{decimal.Point, decimal.Comma} {
		if _, _, err := decimal.Parse(cell, mark); !errors.Is(err, decimal.ErrSyntax) && o.Mark != mark.Other() {
			return true
		}
	}
	return false
}

func (o *Options) isText(cell []byte) bool { return !o.isMissing(cell) && !o.isNumber(cell) }

var (
	errAmbiguous = errors.New("ambiguous")
	errOtherMark = errors.New("written with the other decimal mark")
)

// A notation is what is known of how a column writes its numbers. It matters for
// cells like 1,234, which have a value with either decimal mark.
type notation struct {
	mark    decimal.Mark // 0 while it is unknown
	grouped bool         // the other mark is known to stand between thousands

	presumed bool   // no cell of this column has shown the mark; it is only the likelier one
	doubtful []byte // the first cell whose value depends on that presumption

	contested bool // the file and the table that it continues differ in their marks, so neither decides
}

// learn sets the mark from a cell that can be read with only one of the two marks.
func (n *notation) learn(cell []byte) {
	for _, mark := range [...]decimal.Mark{decimal.Point, decimal.Comma} {
		_, form, err := decimal.Parse(cell, mark)
		if _, _, other := decimal.Parse(cell, mark.Other()); err == nil && other != nil && n.mark != mark.Other() {
			n.mark = mark
			n.grouped = n.grouped || form.Grouped
		}
	}
}

func (n *notation) parse(cell []byte) (decimal.Number, error) {
	value, err := n.try(cell)
	if err == nil {
		return value, nil
	}
	n.learn(cell)
	return n.try(cell)
}

func (n *notation) try(cell []byte) (decimal.Number, error) {
	mark := cmp.Or(n.mark, decimal.Point)
	value, form, err := decimal.Parse(cell, mark)
	if err != nil {
		if readsWith(cell, mark.Other()) {
			err = errOtherMark
		}
	} else if form.Marked && n.mark == 0 || form.Grouped && (!n.grouped || n.contested) {
		err = errAmbiguous
	} else if form.Marked && n.contested && readsWith(cell, mark.Other()) {
		err = errAmbiguous
	} else if (form.Marked || form.Grouped) && n.presumed {
		if readsWith(cell, mark.Other()) {
			n.doubtful = bytes.Clone(cell)
		}
		n.presumed = false
	}
	return value, err
}

func readsWith(cell []byte, mark decimal.Mark) bool {
	_, _, err := decimal.Parse(cell, mark)
	return err == nil
}

// amount matches a number with a currency or a short unit.
var amount = regexp.MustCompile(`^[-+\p{Sc} ]*[\d.,]+\pZ?[%\pS\pL/]{0,4}$`)

// isComment reports whether a row is sure to be left out as a comment.
func (l *layout) isComment(row *record) bool {
	if l.Comments != nil {
		return *l.Comments && row.startsWith('#')
	}
	return row.startsWith('#') && l.checkWidth(row) != nil
}

// notations returns what the sample shows of each wanted column.
func (l *layout) notations() []notation {
	all := make([]notation, l.width)
	commaHinted := false // by a cell like 29,6%, which is no number
	for _, row := range l.rows[l.first:] {
		if l.isComment(row) {
			continue
		}
		for c := range all {
			all[c].learn(row.cell(c))
			var bare notation
			bare.learn(bytes.TrimFunc(row.cell(c), func(r rune) bool { return !unicode.IsDigit(r) }))
			commaHinted = commaHinted || bare.mark == decimal.Comma && amount.Match(row.cell(c))
		}
	}
	contested := l.inherit(all)
	uses := func(mark decimal.Mark) bool {
		return slices.ContainsFunc(all, func(n notation) bool { return n.mark == mark })
	}
	// Other columns can show that a mark is a decimal mark, but never that it
	// stands between thousands. Semicolons go with decimal commas too often to
	// presume the point.
	var common decimal.Mark
	points, commas := uses(decimal.Point), uses(decimal.Comma)
	switch {
	case commas && !points:
		common = decimal.Comma
	case !commas && (points || l.separator != Semicolon && !commaHinted):
		common = decimal.Point
	}
	wanted := make([]notation, len(l.columns))
	for i, c := range l.columns {
		if c == absent {
			continue
		}
		isPresumed := all[c].presumed || all[c].mark == 0 && common != 0
		wanted[i] = notation{
			mark: cmp.Or(l.Mark, all[c].mark, common), grouped: all[c].grouped || l.Mark != 0,
			presumed: l.Mark == 0 && isPresumed, contested: contested && l.Mark == 0,
		}
	}
	return wanted
}

// cellError says what is wrong with cell c and what to do about it.
func (l *layout) cellError(row *record, c int, err error, atTop bool) error {
	cell := row.cell(c)
	var advice string
	switch {
	case errors.Is(err, errAmbiguous):
		point, _, _ := decimal.Parse(cell, decimal.Point)
		comma, _, _ := decimal.Parse(cell, decimal.Comma)
		advice = fmt.Sprintf("pass --decimal point if it is %s, or --decimal comma if it is %s", point, comma)
	case errors.Is(err, errOtherMark):
		advice = "a column takes one mark throughout, which --decimal point or --decimal comma sets"
	case !utf8.Valid(cell):
		advice = adviseEncoding
	case bytes.ContainsFunc(cell, unicode.IsDigit) && (l.header != nil || !atTop):
		advice = "write it like -1234.5, without units or brackets, or pass --na with this text to skip such cells"
	case atTop && l.header == nil:
		advice = "pass --header if this line names the columns, --skip if the table starts below it, or --na with this text to skip such cells"
	case atTop:
		advice = "mend it, pass --na with this text to skip such cells, or --skip if the table starts below it"
	default:
		advice = "mend it, or pass --na with this text to skip such cells, or --footer if the table ends above it"
	}
	return fmt.Errorf("line %d, %s: %.40q is %w; %s", row.line, l.describe(c), cell, err, advice)
}
