package table

import (
	"cmp"
	"io"
	"strings"
)

// A Screen is the width of the terminal that text must fit. Fitting moves words and
// numbers to other lines and never cuts one, so a word wider than the screen sticks out.
type Screen int

// Pipe stands for a pipe or a file. Its layout is fixed, because scripts read it.
const Pipe Screen = 0

// limit is the width that a table must fit.
func (s Screen) limit() int { return cmp.Or(int(s), Width) }

// Wrap breaks a sentence into lines, and indents all but the first. Even on a
// wide screen they end at [Width], since longer lines are hard to read.
func (s Screen) Wrap(text, indent string) []string {
	return wrap(text, indent, min(s.limit(), Width))
}

// Fold breaks the lines of a text that are too long for the screen. The rest of
// an indented line goes further in, so that it does not pass for a new item.
func (s Screen) Fold(text string) string {
	if s == Pipe {
		return text
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if width(line) <= int(s) {
			continue
		}
		margin := line[:len(line)-len(strings.TrimLeft(line, " "))]
		indent := ""
		if margin != "" {
			indent = gap
		}
		lines[i] = margin + strings.Join(wrap(line, indent, int(s)-len(margin)), "\n"+margin)
	}
	return strings.Join(lines, "\n")
}

// Folding returns a writer that passes each write through [Screen.Fold].
func (s Screen) Folding(w io.Writer) io.Writer { return folding{s, w} }

type folding struct {
	screen Screen
	w      io.Writer
}

func (f folding) Write(text []byte) (int, error) {
	if _, err := io.WriteString(f.w, f.screen.Fold(string(text))); err != nil {
		return 0, err
	}
	return len(text), nil
}

// Fits reports whether no line is too long for the screen.
func (s Screen) Fits(lines []string) bool {
	for _, line := range lines {
		if s != Pipe && width(line) > int(s) {
			return false
		}
	}
	return true
}

// wrap puts as many words on each line as fit, and indents all lines but the first.
// The usual libraries would not do, since they also break at a hyphen, as in -1.5 or 2^-127.
func wrap(text, indent string, limit int) []string {
	var lines []string
	for _, word := range strings.Fields(Printable(text)) {
		switch last := len(lines) - 1; {
		case last < 0:
			lines = append(lines, word)
		case width(lines[last])+1+width(word) > limit:
			lines = append(lines, indent+word)
		default:
			lines[last] += " " + word
		}
	}
	return lines
}
