package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"example.com/dcled/internal/data/jobs"
	"example.com/dcled/internal/data/jobs/model"
)

// An application is a question about some columns. dcled run asks it of a file, and dcled
// query of a stored table.
type application struct {
	degree  int
	columns []string
	answer  func(context.Context, jobs.Source) (printer, error)
}

// A printer writes an answer as text or as JSON.
type printer func(w io.Writer, asJSON bool) error

// A result is what an application returns.
type result interface {
	jobs.Summary | jobs.Moments | jobs.Regression | jobs.Predictions
}

func newApplication[R result](degree int, columns []string, ask func(jobs.Source, context.Context) (*R, error), text func(*resultWriter, []string, *R)) application {
	return application{degree, columns, func(ctx context.Context, source jobs.Source) (printer, error) {
		r, err := ask(source, ctx)
		return func(to io.Writer, asJSON bool) error {
			if asJSON {
				return writeJSON(to, r)
			}
			w := new(resultWriter)
			text(w, source.Names, r)
			return w.print(to)
		}, err
	}}
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// A question is the flags of one application.
type question interface {
	application(*env) (application, error)

	// examples returns the arguments that the help shows for dcled run and for dcled query.
	examples() (onFile, onStored string)
}

type summaryFlags struct {
	Column string `placeholder:"NAME|NUMBER" help:"The column, by name or by number from 1. Needed unless the table has only one."`
}

func (*summaryFlags) examples() (onFile, onStored string) {
	return "summary examples/synthetic.csv --column glucose", "summary patients --column glucose"
}

func (f *summaryFlags) application(*env) (application, error) { //nolint:unparam // other questions can fail
	return newApplication(2, []string{f.Column}, jobs.Source.Summarize, (*resultWriter).summary), nil
}

type momentsFlags struct {
	Of    summaryFlags `embed:""`
	Order int          `default:"4" placeholder:"D" help:"The highest moment to compute. It takes as many servers (default: ${default})."`
}

func (*momentsFlags) examples() (onFile, onStored string) {
	return "moments examples/synthetic.csv --column glucose --order 4", "moments patients --column glucose --order 2"
}

func (f *momentsFlags) application(*env) (application, error) {
	moments := func(t jobs.Source, ctx context.Context) (*jobs.Moments, error) {
		return t.CentralMoments(ctx, f.Order)
	} //nolint:revive // like a method expression
	return newApplication(f.Order, []string{f.Of.Column}, moments, (*resultWriter).moments), jobs.CheckOrder(f.Order)
}

type regressFlags struct {
	Y string   `name:"y" required:"" placeholder:"COLUMN" help:"The column of the dependent variable, by name or by number from 1."`
	X []string `name:"x" required:"" placeholder:"COLUMN" help:"The columns of the independent variables."`

	Powers      int  `default:"1" placeholder:"K" help:"Fit a polynomial, with the powers 1 to K of each --x column (default: ${default})."`
	NoIntercept bool `help:"Fit through the origin."`
}

func (*regressFlags) examples() (onFile, onStored string) {
	return "regress examples/synthetic.csv --y glucose --x age,bmi", "regress patients --y glucose --x age,bmi"
}

func (f *regressFlags) application(*env) (application, error) {
	if f.Powers < 1 {
		return application{}, flagError{errors.New("--powers must be at least 1")}
	}
	shape := jobs.Shape{NoIntercept: f.NoIntercept, Powers: f.Powers}
	regress := func(t jobs.Source, ctx context.Context) (*jobs.Regression, error) {
		return t.Regress(ctx, shape)
	} //nolint:revive // like a method expression
	return newApplication(2, append(f.X, f.Y), regress, (*resultWriter).regression), shape.Check(len(f.X))
}

type predictFlags struct {
	Model     string   `required:"" placeholder:"FILE" help:"A JSON file with a polynomial or a small neural network; docs/your-data.md describes the format."`
	HideModel bool     `help:"Encrypt the model's coefficients too. That raises the degree by one, and so takes one more server."`
	X         []string `name:"x" placeholder:"COLUMN" help:"The columns for the model's inputs, in their order (default: those of the same names)."`
}

func (*predictFlags) examples() (onFile, onStored string) {
	return "predict examples/synthetic.csv --model examples/network.json --hide-model", "predict patients --model examples/score.json"
}

func (f *predictFlags) application(e *env) (application, error) {
	m, err := readFile(e, f.Model, model.Read)
	if err != nil {
		return application{}, err
	}
	if f.X == nil {
		f.X = m.Inputs
	} else if len(f.X) != len(m.Inputs) {
		return application{}, fmt.Errorf("--x has %d columns, but the model has %d inputs", len(f.X), len(m.Inputs))
	}
	predict := func(t jobs.Source, ctx context.Context) (*jobs.Predictions, error) {
		return t.Predict(ctx, m, f.HideModel)
	} //nolint:revive // like a method expression
	return newApplication(jobs.PredictDegree(m, f.HideModel), f.X, predict, (*resultWriter).predictions), nil
}
