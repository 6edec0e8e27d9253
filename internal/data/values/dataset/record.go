package dataset

import (
	"bytes"
	"fmt"
)

// A Separator is what stands between cells. The zero value asks for detection.
type Separator byte

// The separators.
const (
	Tab       Separator = '\t'
	Semicolon Separator = ';'
	Comma     Separator = ','
	Pipe      Separator = '|'
	Blank     Separator = ' '  // any run of spaces and tabs
	None      Separator = '\n' // the file has one column
)

var separatorNames = map[Separator]string{
	Tab: "tab", Semicolon: "semicolon", Comma: "comma", Pipe: "pipe", Blank: "blank", None: "none",
}

func (s Separator) String() string { return separatorNames[s] }

// UnmarshalText takes a separator's name, or the character itself.
func (s *Separator) UnmarshalText(text []byte) error {
	for separator, name := range separatorNames {
		if string(text) == name || string(text) == string(rune(separator)) {
			*s = separator
			return nil
		}
	}
	return fmt.Errorf("unknown separator %.20q; the known ones are comma, semicolon, tab, blank, pipe and none", text)
}

// index returns where the first cell of line ends.
func (s Separator) index(line []byte) int {
	for i, c := range line {
		if c == byte(s) || c == '\t' && s == Blank {
			return i
		}
	}
	return len(line)
}

// unpad drops leading spaces, and tabs unless they separate cells.
func (s Separator) unpad(line []byte) []byte {
	for len(line) > 0 && (line[0] == ' ' || line[0] == '\t' && s != Tab) {
		line = line[1:]
	}
	return line
}

// A record is one row. It is parsed here because encoding/csv handles neither runs of blanks nor
// padding around quotes, and allocates for every row.
type record struct {
	line      int
	cells     [][]byte // without quotes and padding
	quoted    bool     // whether any cell was
	multiline bool     // whether a quoted cell holds a line end
	text      []byte   // backs cells
	source    []byte   // as in the file; valid as long as the line that was read
}

// read replaces r by the next row, or returns [io.EOF].
func (r *record) read(in *lines, s Separator, q Quoting) error {
	line, err := in.next()
	if err != nil {
		return err
	}
	*r = record{line: in.number, cells: r.cells[:0], text: r.text[:0], source: line}
	for {
		line = s.unpad(line)
		if s == Blank && len(line) == 0 {
			return nil
		}
		start := len(r.text)
		if len(line) > 0 && line[0] == '"' && q != Unquoted {
			if line, err = r.unquote(in, line[1:], s, q); err != nil {
				return err
			}
		}
		end := s.index(line)
		r.text = append(r.text, line[:end]...)
		r.cells = append(r.cells, bytes.TrimSpace(r.text[start:]))
		if end == len(line) {
			return nil
		}
		line = line[end+1:]
	}
}

// cell returns cell c, which is empty past the end.
func (r *record) cell(c int) []byte {
	if c < len(r.cells) {
		return r.cells[c]
	}
	return nil
}

// filled returns the number of cells, without the empty ones at the end.
func (r *record) filled() int {
	n := len(r.cells)
	for n > 0 && len(r.cells[n-1]) == 0 {
		n--
	}
	return n
}

// isEmpty reports whether r is no row at all. A row whose only text is one "" is a row without
// values: programs write that for a table with one column, and a download for any table.
func (r *record) isEmpty() bool {
	return r.filled() == 0 && bytes.Count(r.source, []byte{'"'}) != 2
}

// isRule reports whether r is a line of dashes or the like.
func (r *record) isRule() bool {
	return len(r.text) >= 3 && len(bytes.Trim(r.text, "-=_+:| \t")) == 0
}

// startsWith reports whether the row starts with c in the file, apart from padding.
func (r *record) startsWith(c byte) bool {
	text := Blank.unpad(r.source)
	return len(text) > 0 && text[0] == c
}

// show quotes the row for a message, so that its own quotes and backslashes look as in the file.
func (r *record) show() string {
	if bytes.ContainsAny(r.source, `"\`) {
		return fmt.Sprintf("%#.60q", r.source)
	}
	return fmt.Sprintf("%.60q", r.source)
}
