package dataset

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// A Quoting is how a file writes a cell that holds separators or line ends. The zero value reads
// like Doubled, but also checks for stray quotes.
type Quoting string

// The ways to quote.
const (
	Doubled  Quoting = "double"    // "a ""b"", c"
	Escaped  Quoting = "backslash" // "a \"b\", c"
	Unquoted Quoting = "none"      // a quote is a character like any other
)

// UnmarshalText takes the name of a way to quote.
func (q *Quoting) UnmarshalText(text []byte) error {
	*q = Quoting(text)
	if !slices.Contains([]Quoting{Doubled, Escaped, Unquoted}, *q) {
		return fmt.Errorf("unknown quoting %.20q; the known ones are double, backslash and none", text)
	}
	return nil
}

// cut returns the text up to the next quote that is not escaped, and what follows that quote.
func (q Quoting) cut(line []byte) (before, after []byte, found bool) {
	if q != Escaped {
		return bytes.Cut(line, []byte{'"'})
	}
	for i := 0; i < len(line); i++ {
		if line[i] == '"' {
			return before, line[i+1:], true
		}
		if line[i] == '\\' && i+1 < len(line) {
			i++
		}
		before = append(before, line[i])
	}
	return before, nil, false
}

// unquote appends a quoted text, which may go on over several lines, and returns
// what follows its closing quote.
func (r *record) unquote(in *lines, line []byte, s Separator, q Quoting) ([]byte, error) {
	r.quoted = true
	opened := in.number
	for {
		before, after, found := q.cut(line)
		r.text = append(r.text, before...)
		switch {
		case !found:
			if !r.multiline { // the next line overwrites this one
				r.multiline = true
				r.source = bytes.Clone(r.source)
			}
			var err error
			line, err = in.next()
			if err != nil && !errors.Is(err, io.EOF) {
				return nil, err
			} else if err != nil || len(r.source) > MaxLine {
				return nil, fmt.Errorf("line %d: a quote opens and is not closed; %s", opened, r.quoteAdvice(q))
			}
			r.text = append(r.text, '\n')
			r.source = append(append(r.source, '\n'), line...)
		case len(after) > 0 && after[0] == '"':
			r.text = append(r.text, '"')
			line = after[1:]
		case len(s.unpad(after[:s.index(after)])) == 0:
			return after, nil
		case in.number > opened:
			// Going on would fold the rows between two stray quotes into one cell.
			return nil, fmt.Errorf("line %d: a quote opens and is not closed before the next one, on line %d; %s", opened, in.number, r.quoteAdvice(q))
		default:
			r.text = append(r.text, '"') // so that "1"2 does not pass for 12
			return after, nil
		}
	}
}

// mayEscape reports whether r has a \" that was not read as an escaped quote.
func (r *record) mayEscape(q Quoting) bool {
	return q != Escaped && bytes.Contains(r.source, []byte(`\"`))
}

func (r *record) quoteAdvice(q Quoting) string {
	if r.mayEscape(q) {
		return `pass --quotes backslash if \" is an escaped quote`
	}
	return "pass --quotes none if quotes are ordinary characters in this file"
}

// checkQuotes looks for rows of data inside a cell of several lines: two stray
// quotes, such as inch marks, make one cell of all the rows between them.
func (t *Reader) checkQuotes(row *record) error {
	l := t.layout
	total := 0
	rows := 0
	for line := range bytes.SplitSeq(row.source, []byte{'\n'}) {
		var alone record
		if alone.read(&lines{ahead: [][]byte{line}}, l.separator, Doubled) != nil {
			_ = alone.read(&lines{ahead: [][]byte{line}}, l.separator, Unquoted) // only quotes can fail
		}
		if alone.isEmpty() {
			continue
		}
		has := func(kind func([]byte) bool) bool {
			return slices.ContainsFunc(l.columns, func(c int) bool { return kind(bytes.Trim(alone.cell(c), `"`)) })
		}
		// Empty cells do not make a row, since a line of prose may end in a comma. NA does.
		filled := func(cell []byte) bool { return len(cell) > 0 }
		total++
		if l.checkWidth(&alone) == nil && has(filled) && !has(l.isText) {
			rows++
		}
	}
	if rows < 2 {
		return nil
	}
	return fmt.Errorf("line %d: a quote makes one row of %d lines, yet %d of them look like rows; %s, or --quotes double if it is one row",
		row.line, total, rows, row.quoteAdvice(l.Quoting))
}
