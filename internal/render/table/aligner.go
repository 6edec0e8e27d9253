package table

import (
	"io"
	"strings"
	"text/tabwriter"
)

// An Aligner sets lines of tab-separated entries in columns, and writes them on Flush.
type Aligner interface {
	io.Writer
	Flush() error
}

// Aligner returns one that writes to w. Blank lines divide its text into blocks.
// A block of two columns holds names and values, and a wider one starts with headings.
func (s Screen) Aligner(w io.Writer) Aligner {
	if s == Pipe {
		return tabs(w)
	}
	return &fitting{screen: s, w: w}
}

func tabs(w io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(w, 0, 0, len(gap), ' ', 0) }

type fitting struct {
	strings.Builder
	screen Screen
	w      io.Writer
}

func (f *fitting) Flush() error {
	defer f.Reset()
	blocks := strings.Split(f.String(), "\n\n")
	for i, block := range blocks {
		body := strings.TrimSuffix(block, "\n")
		blocks[i] = strings.Join(f.screen.align(body), "\n") + block[len(body):]
	}
	_, err := io.WriteString(f.w, strings.Join(blocks, "\n\n"))
	return err
}

func (s Screen) align(block string) []string {
	var aligned strings.Builder
	w := tabs(&aligned)
	_, _ = io.WriteString(w, block) // a strings.Builder cannot fail
	_ = w.Flush()
	lines := strings.Split(aligned.String(), "\n")
	rows := strings.Split(block, "\n")
	if s.Fits(lines) {
		return lines
	}
	if headings := strings.Split(rows[0], "\t"); len(headings) > 2 && len(rows) > 1 {
		t := Table{Columns: []Column{Label(headings[0])}}
		for _, name := range headings[1:] {
			t.Columns = append(t.Columns, Column{Name: name})
		}
		for _, row := range rows[1:] {
			t.AddPlain(strings.Split(row, "\t")...)
		}
		return s.fit(t)
	}
	for i, row := range rows {
		if name, value, _ := strings.Cut(row, "\t"); !s.Fits(lines[i : i+1]) {
			lines[i] = s.Fold(name + "\n" + gap + strings.ReplaceAll(value, "\t", gap))
		}
	}
	return lines
}
