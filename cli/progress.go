package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"example.com/dcled/internal/measure/schedule"
)

// progress shows how far a run is: on a terminal as one line that is redrawn, and
// otherwise as a plain line now and then. It writes only between samples, so that
// it takes no time from them.
type progress struct {
	w     io.Writer
	width int // of the terminal; 0 without one
	shown int // the length of the line on the terminal

	stage string
	at    time.Duration // when the last plain line was written
}

const plainInterval = 20 * time.Second

func newProgress(w io.Writer) *progress {
	p := &progress{w: w}
	if f, ok := w.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		p.width, _, _ = term.GetSize(int(f.Fd())) // 0 if it is no terminal
	}
	return p
}

func (p *progress) show(s schedule.Progress) {
	line := fmt.Sprintf("%s: %v elapsed", s.Stage, s.Elapsed.Round(time.Second))
	if s.Left > 0 {
		line = fmt.Sprintf("%3.0f%% %s, about %v left", 100*s.Elapsed.Seconds()/(s.Elapsed+s.Left).Seconds(), line, s.Left.Round(time.Second))
	}
	line += "; " + s.Cell
	switch {
	case p.width > 0:
		line = line[:min(len(line), p.width-1)]
		fmt.Fprintf(p.w, "\r%-*s", p.shown, line)
		p.shown = len(line)
	case s.Stage != p.stage || s.Elapsed-p.at >= plainInterval:
		fmt.Fprintln(prose(p.w), line)
		p.stage = s.Stage
		p.at = s.Elapsed
	}
}

func (p *progress) clear() {
	if p.shown > 0 {
		fmt.Fprintf(p.w, "\r%*s\r", p.shown, "")
		p.shown = 0
	}
}

// around returns a writer that erases the progress line before each write to w, since w may be the
// same terminal.
func (p *progress) around(w io.Writer) io.Writer { return clearing{p, w} }

type clearing struct {
	progress *progress
	w        io.Writer
}

func (c clearing) Write(data []byte) (int, error) {
	c.progress.clear()
	return c.w.Write(data)
}
