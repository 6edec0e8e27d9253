package dataset

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file is about names that could be taken for something else, such as years.

// needsApostrophe matches a name that a spreadsheet would run, or that is a number with a comma, which
// quotes alone do not mark as a name. It also matches such a name after apostrophes.
var needsApostrophe = regexp.MustCompile(`^'*([-+=@]|[\d. ]*,[\d.,]+$)`)

// HeaderLine returns a line of CSV that is read as a header with just these names.
func HeaderLine(names []string) string {
	cells := slices.Clone(names)
	for c, name := range cells {
		if needsApostrophe.MatchString(name) {
			name = "'" + name
		}
		if numberLike.MatchString(name) || new(Options).isMissing([]byte(name)) || strings.ContainsAny(name, "\",;|#\t\n") {
			name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
		cells[c] = name
	}
	return strings.Join(cells, ",") + "\n"
}

// quotesNames reports whether the first row has a cell in quotes above bare numbers. That is how R
// and [HeaderLine] show it to be a name. A cell with a comma may be in quotes for that alone,
// unless it starts with an apostrophe.
func (l *layout) quotesNames() bool {
	if len(l.rows) < 2 || !l.fits(l.rows[0]) || l.count(l.rows[1], l.isText) > 0 {
		return false
	}
	for c, numeric := range l.numeric {
		isQuoted := func(row *record) bool {
			return len(row.cell(c)) > 0 && bytes.Contains(row.source, fmt.Appendf(nil, `"%s"`, row.cell(c)))
		}
		top := l.rows[0].cell(c)
		if numeric && isQuoted(l.rows[0]) && (top[0] == '\'' || !bytes.Contains(top, []byte(","))) && !slices.ContainsFunc(l.rows[1:], isQuoted) {
			return true
		}
	}
	return false
}

// period matches a year, with or without a month and a day.
var period = regexp.MustCompile(`^(19|20)\d\d((0\d|1[0-2])([0-3]\d)?)?$`)

// checkNumbersAsNames refuses a first row of data whose numbers may name the columns, as in
// 2020, 2021 or 0, 1, 2.
func (l *layout) checkNumbersAsNames() error {
	rows := slices.DeleteFunc(slices.Clone(l.rows[l.first:]), func(row *record) bool { return !l.hasNumber(row) })
	if l.Header != nil || len(rows) < 2 {
		return nil
	}
	top := rows[0]
	allPeriods := func(row *record) bool {
		periods := l.count(row, period.Match)
		return periods > 0 && periods == l.count(row, l.isNumber)
	}
	steps := l.evenSteps(top)
	periods := allPeriods(top) && !slices.ContainsFunc(rows[1:], allPeriods) && (l.header == nil || steps > 0)

	// 1, 2, 3 is also ordinary data, so a short series needs another sign: a corner cell above the
	// names of the rows, or fractions below it.
	hasFractions := l.count(rows[1], func(cell []byte) bool { return bytes.ContainsAny(cell, ".,") }) > steps
	needed := 3
	switch {
	case len(top.cell(0)) == 0:
		needed = 1
	case l.isText(top.cell(0)) || hasFractions:
		needed = 2
	}
	series := l.header == nil && steps >= needed && l.evenSteps(rows[1]) == 0
	if periods || series {
		return fmt.Errorf("line %d, %s, may name the columns; pass --header if it does, with --skip for any lines above it. "+
			"If it is data, pass --no-header, or --header if the first line has the names", top.line, top.show())
	}
	return nil
}

// evenSteps returns the number of steps between a row's numbers, if those are whole and rise evenly, and otherwise 0.
func (l *layout) evenSteps(row *record) int {
	var numbers []int
	for _, cell := range row.cells {
		if n, err := strconv.Atoi(string(cell)); err == nil {
			numbers = append(numbers, n)
		} else if l.isNumber(cell) {
			return 0
		}
	}
	for i := 1; i < len(numbers); i++ {
		if step := numbers[i] - numbers[i-1]; step <= 0 || step != numbers[1]-numbers[0] {
			return 0
		}
	}
	return max(len(numbers)-1, 0)
}

// ColumnNumber returns the number in a spec like "3" or "column 3", or else 0.
func ColumnNumber(spec string) int {
	n, _ := strconv.Atoi(strings.TrimPrefix(Fold(spec), "column "))
	return max(n, 0)
}

// CheckNumber refuses a spec like "3" if a column at another place has that for its name.
func CheckNumber(spec string, header [][]byte) error {
	number, err := strconv.Atoi(strings.TrimSpace(spec))
	named := 1 + slices.IndexFunc(header, func(name []byte) bool { return string(name) == strings.TrimSpace(spec) })
	if err != nil || number < 1 || number > len(header) || named == 0 || named == number {
		return nil
	}
	return fmt.Errorf(`%d is the number of one column and the name of another; write "column %[1]d" for that with the number, or "column %d" for that with the name`, number, named)
}
