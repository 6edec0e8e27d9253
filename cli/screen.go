package cli

import (
	"fmt"
	"io"
	"os"
	"strconv"

	"golang.org/x/term"

	"example.com/dcled/internal/render/table"
)

// screenOf returns the width that text on w must fit: COLUMNS if that is set, as
// in other programs, and otherwise that of the terminal, if w is one.
func screenOf(w io.Writer) table.Screen {
	f, ok := w.(*os.File)
	if !ok {
		return table.Pipe
	}
	if columns, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && columns > 0 {
		return table.Screen(columns)
	}
	if columns, _, err := term.GetSize(int(f.Fd())); err == nil {
		return table.Screen(columns)
	}
	return table.Pipe
}

// prose returns a writer for sentences, which breaks them between words to fit w.
// Result lines and JSON must not go through it, since programs read them.
func prose(w io.Writer) io.Writer { return screenOf(w).Folding(w) }

// note tells the user something that does not stop the command.
func (e *env) note(text string) { fmt.Fprintf(prose(e.stderr), "dcled: note: %s\n", text) }
