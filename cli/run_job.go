package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/jobs"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/measure/schedule"
)

// A jobCmd asks one kind of question of a file. Its other flags are what all applications take.
type jobCmd[Q question] struct {
	Question Q `embed:""`

	File string `arg:"" optional:"" default:"-" help:"The table, as CSV or similar text; - or nothing for standard input."`
	JSON bool   `name:"json" help:"Print JSON."`

	Table tableFlags `embed:"" group:"Reading the table"`

	Scheme    string         `group:"Delegation" placeholder:"S" help:"A scheme from dcled list (default: vdcled, or ds-vdcled above degree 2)."`
	Backend   string         `group:"Delegation" default:"auto" placeholder:"B" help:"A back end from dcled list (default: ${default}, which takes the fastest, or bn254 if the results are too large for that)."`
	Set       []string       `group:"Delegation" sep:"none" placeholder:"NAME=VALUE" help:"A value for a setting that the scheme has, such as collusion=2; dcled list shows them."`
	Transport transportFlags `embed:"" group:"Delegation"`
}

type tableFlags struct {
	Skip      int               `placeholder:"LINES" help:"Ignore this many lines at the top."`
	Footer    *int              `placeholder:"LINES" help:"Ignore this many lines at the end, such as totals. Blank lines do not count. With 0, even a row of totals is data."`
	Header    *bool             `negatable:"" help:"Whether the first row names the columns (default: detected)."`
	Comments  *bool             `negatable:"" help:"Whether rows that start with #, //, % or the like are comments (default: only those with # that cannot be data)."`
	Quotes    dataset.Quoting   `placeholder:"NAME" help:"How a quote is written inside a quoted cell: double or backslash; none if quotes are ordinary characters (default: double)."`
	Separator dataset.Separator `placeholder:"NAME" help:"What separates the columns: comma, semicolon, tab, blank, pipe or none (default: detected)."`
	Decimal   string            `enum:"auto,point,comma" default:"auto" placeholder:"point|comma" help:"The decimal mark (default: detected)."`
	Encoding  string            `placeholder:"NAME" help:"The encoding, such as windows-1252 or utf-16le, of a file that is not UTF-8 and has no byte-order mark."`
	NA        []string          `name:"na" sep:"none" placeholder:"TEXT" help:"Treat cells with this text or number as missing, like empty ones. May be repeated."`
	Round     *int              `placeholder:"DECIMALS" help:"Round every value to this many decimals first. The answer is then that of the rounded table."`
}

// quietTime is how long a job runs before it shows its progress.
const quietTime = 3 * time.Second

func (c *jobCmd[Q]) Help() string {
	example, _ := c.Question.examples()
	return "Example:\n\n  dcled run " + example
}

// Run reads the columns that a question needs, answers it and prints the result.
func (c *jobCmd[Q]) Run(e *env) error {
	app, err := c.Question.application(e)
	if err != nil {
		return err
	}
	servers, err := c.Transport.options()
	if err != nil {
		return flagError{err}
	}
	o := jobs.Options{Catalog: e.catalog, Config: catalog.Config{Scheme: c.Scheme, Backend: c.Backend}, Cluster: servers, Note: e.note}
	for _, set := range c.Set {
		name, values, err := parseSet(set)
		if err != nil {
			return flagError{err}
		}
		if len(values) != 1 || values[0] == "" || strings.Contains(values[0], "/") {
			return flagError{fmt.Errorf("--set %.80q: a job takes one value", set)}
		}
		o.Config.Settings = o.Config.Settings.With(name, values[0])
	}
	if err := o.Check(app.degree); err != nil {
		return flagError{err}
	}
	t, err := readFile(e, c.File, func(r io.Reader) (*dataset.Table, error) { return dataset.Read(r, app.columns, c.Table.options()) })
	if err != nil {
		return err
	}
	for _, note := range t.Notes {
		e.note(note)
	}

	progress := newProgress(e.stderr)
	start := time.Now()
	o.Progress = func(done, rows int) {
		if gone := time.Since(start); gone > quietTime {
			left := gone / time.Duration(done) * time.Duration(rows-done)
			progress.show(schedule.Progress{Stage: "Delegating", Elapsed: gone, Left: left, Cell: fmt.Sprintf("row %d of %d", done, rows)})
		}
	}
	show, err := app.answer(e.ctx, jobs.InMemory(t, o))
	progress.clear()
	if err != nil {
		return err
	}
	return show(e.stdout, c.JSON)
}

func (f *tableFlags) options() dataset.Options {
	return dataset.Options{
		Skip: f.Skip, Footer: f.Footer, Header: f.Header, Separator: f.Separator, Encoding: f.Encoding, Missing: f.NA, Decimals: f.Round,
		Comments: f.Comments, Quoting: f.Quotes, Mark: map[string]decimal.Mark{"point": decimal.Point, "comma": decimal.Comma}[f.Decimal],
	}
}

// readFile parses a file, or standard input for "-", and names it in errors. It
// returns on Ctrl-C even while a terminal or a pipe keeps the reading waiting.
func readFile[T any](e *env, path string, parse func(io.Reader) (*T, error)) (*T, error) {
	in := e.stdin
	name := "standard input"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		in = file
		name = path
	}
	var parsed *T
	err := untilInterrupted(e, func() (err error) {
		if parsed, err = parse(in); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return parsed, nil
}
