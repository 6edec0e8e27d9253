package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"example.com/dcled/internal/dataset"
	"example.com/dcled/internal/decimal"
	"example.com/dcled/internal/experiments/apps"
	"example.com/dcled/internal/experiments/catalog"
	"example.com/dcled/internal/model"
)

type runCmd struct {
	Summary summaryCmd `cmd:"" help:"Count, sum, mean, variance, standard deviation and lag-1 autocorrelation of a column."`
	Moments momentsCmd `cmd:"" help:"Central moments, skewness and kurtosis of a column."`
	Regress regressCmd `cmd:"" help:"Least-squares fit of one column to others."`
	Predict predictCmd `cmd:"" help:"A model's outputs for each row."`
}

func (*runCmd) Help() string {
	return "Encrypts a table under a fresh key, delegates the computation, and prints the exact answer with what it cost.\n\n" +
		"Example:\n\n  dcled run summary examples/synthetic.csv --column glucose"
}

// jobFlags is what all applications take.
type jobFlags struct {
	File string `arg:"" optional:"" default:"-" help:"The table; - or nothing for standard input."`
	JSON bool   `name:"json" help:"Print JSON."`

	Table tableFlags `embed:"" group:"Reading the table"`

	Scheme    string         `group:"Delegation" placeholder:"S" help:"A scheme from dcled list (default: vdcled, or ds-vdcled above degree 2)."`
	Backend   string         `group:"Delegation" default:"auto" placeholder:"B" help:"A back end from dcled list; bn254 holds the largest results (default: ${default})."`
	Transport transportFlags `embed:"" group:"Delegation"`
}

type tableFlags struct {
	Skip      int               `placeholder:"LINES" help:"Ignore this many lines at the top."`
	Footer    *int              `placeholder:"LINES" help:"Ignore this many lines of text at the end, such as totals."`
	Header    *bool             `negatable:"" help:"Whether the first row names the columns (default: detected)."`
	Separator dataset.Separator `placeholder:"NAME" help:"comma, semicolon, tab, blank, pipe or none (default: detected)."`
	Decimal   string            `enum:"auto,point,comma" default:"auto" placeholder:"point|comma" help:"The decimal mark (default: detected)."`
	Encoding  string            `placeholder:"NAME" help:"The code page, such as windows-1252, if the text is neither UTF-8 nor UTF-16."`
	NA        []string          `name:"na" sep:"none" placeholder:"TEXT" help:"Skip cells with this text, like empty ones. May be repeated."`
	Round     *int              `placeholder:"DECIMALS" help:"Round every value first, so that larger jobs fit the field."`
}

// load checks the flags for a job of the given degree, and then reads its columns.
func (f *jobFlags) load(e *env, degree int, columns ...string) (*dataset.Table, apps.Options, error) {
	servers, err := f.Transport.options()
	o := apps.Options{Config: catalog.Config{Scheme: f.Scheme, Backend: f.Backend}, Cluster: servers}
	if err != nil {
		return nil, o, err
	}
	if err := o.Check(degree); err != nil {
		return nil, o, err
	}
	t, err := readFile(e, f.File, func(r io.Reader) (*dataset.Table, error) { return dataset.Read(r, columns, f.Table.options()) })
	if err != nil {
		return nil, o, err
	}
	for _, note := range t.Notes {
		fmt.Fprintf(e.stderr, "dcled: note: %s\n", note)
	}
	return t, o, nil
}

func (f *tableFlags) options() dataset.Options {
	return dataset.Options{
		Skip: f.Skip, Footer: f.Footer, Header: f.Header, Separator: f.Separator, Encoding: f.Encoding, Missing: f.NA, Decimals: f.Round,
		Mark: map[string]decimal.Mark{"point": decimal.Point, "comma": decimal.Comma}[f.Decimal],
	}
}

// readFile parses a file, or standard input for "-", and names it in errors. It
// returns on Ctrl-C even while a terminal or a pipe keeps the reading waiting.
func readFile[T any](e *env, path string, parse func(io.Reader) (*T, error)) (*T, error) {
	in, name := e.stdin, "standard input"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		in, name = file, path
	}
	var parsed *T
	done := make(chan error, 1)
	go func() {
		var err error
		parsed, err = parse(in)
		done <- err
	}()
	select {
	case <-e.ctx.Done():
		return nil, context.Cause(e.ctx)
	case err := <-done:
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return parsed, nil
	}
}

type summaryCmd struct {
	Column string   `placeholder:"NAME|NUMBER" help:"The column, by name or by number from 1. Needed unless the table has only one."`
	Job    jobFlags `embed:""`
}

func (*summaryCmd) Help() string {
	return "Example:\n\n  dcled run summary examples/synthetic.csv --column glucose"
}

func (c *summaryCmd) Run(e *env) error {
	t, o, err := c.Job.load(e, 2, c.Column)
	if err != nil {
		return err
	}
	s, err := apps.Summarize(e.ctx, t, o)
	if err != nil {
		return err
	}
	return show(e, c.Job.JSON, s, s.Cost, func(w *figures) { w.summary(t.Names[0], s) })
}

type momentsCmd struct {
	Column string   `placeholder:"NAME|NUMBER" help:"The column, by name or by number from 1. Needed unless the table has only one."`
	Order  int      `default:"4" placeholder:"D" help:"The highest moment, which is also the number of servers (default: ${default})."`
	Job    jobFlags `embed:""`
}

func (*momentsCmd) Help() string {
	return "Example:\n\n  dcled run moments examples/synthetic.csv --column glucose --order 4"
}

func (c *momentsCmd) Run(e *env) error {
	if err := apps.CheckOrder(c.Order); err != nil {
		return err
	}
	t, o, err := c.Job.load(e, c.Order, c.Column)
	if err != nil {
		return err
	}
	m, err := apps.CentralMoments(e.ctx, t, c.Order, o)
	if err != nil {
		return err
	}
	return show(e, c.Job.JSON, m, m.Cost, func(w *figures) { w.moments(t.Names[0], m, c.Order) })
}

type regressCmd struct {
	Y   string   `name:"y" required:"" placeholder:"COLUMN" help:"The column to explain, by name or number."`
	X   []string `name:"x" required:"" placeholder:"COLUMN" help:"The columns to explain it by. An intercept is added."`
	Job jobFlags `embed:""`
}

func (*regressCmd) Help() string {
	return "Example:\n\n  dcled run regress examples/synthetic.csv --y glucose --x age,bmi"
}

func (c *regressCmd) Run(e *env) error {
	if err := apps.CheckRegressors(len(c.X)); err != nil {
		return err
	}
	t, o, err := c.Job.load(e, 2, append(c.X, c.Y)...)
	if err != nil {
		return err
	}
	r, err := apps.Regress(e.ctx, t, o)
	if err != nil {
		return err
	}
	return show(e, c.Job.JSON, r, r.Cost, func(w *figures) { w.regression(t.Names[len(c.X)], r) })
}

type predictCmd struct {
	Model     string   `required:"" placeholder:"FILE" help:"A polynomial or a network in JSON; docs/your-data.md has the format."`
	HideModel bool     `help:"Keep the coefficients from the servers, at the price of one more degree and server."`
	X         []string `name:"x" placeholder:"COLUMN" help:"The columns for the model's inputs, in their order (default: those of the same names)."`
	Job       jobFlags `embed:""`
}

func (*predictCmd) Help() string {
	return "Example:\n\n  dcled run predict examples/synthetic.csv --model examples/network.json --hide-model"
}

func (c *predictCmd) Run(e *env) error {
	m, err := readFile(e, c.Model, model.Read)
	if err != nil {
		return err
	}
	if c.X == nil {
		c.X = m.Inputs
	} else if len(c.X) != len(m.Inputs) {
		return fmt.Errorf("--x has %d columns, but the model has %d inputs", len(c.X), len(m.Inputs))
	}
	t, o, err := c.Job.load(e, apps.PredictDegree(m, c.HideModel), c.X...)
	if err != nil {
		return err
	}
	p, err := apps.Predict(e.ctx, t, m, c.HideModel, o)
	if err != nil {
		return err
	}
	return show(e, c.Job.JSON, p, p.Cost, func(w *figures) { w.predictions(p) })
}
