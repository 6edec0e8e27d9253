package dataset

import (
	"bytes"
	"errors"
	"fmt"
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
	return !isDigit(cell[0]) && cell[0] != '-' && slices.ContainsFunc(missingTexts, matches)
}

// missingValues returns the numbers among the texts for a missing cell, so that
// -999 also stands for -999.0. A text like 1,234 that has two values gives none.
func (o *Options) missingValues() (values []decimal.Number) {
	for _, text := range o.Missing {
		n := notation{mark: o.Mark, grouped: o.Mark != 0}
		if value, err := n.parse([]byte(strings.TrimSpace(text)), 0); err == nil {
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

// cellError says what is wrong with a cell of column c and what to do about it.
func (l *layout) cellError(line, c int, cell []byte, err error, atTop bool) error {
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
	return fmt.Errorf("line %d, %s: %.40q is %w; %s", line, l.describe(c), cell, err, advice)
}
