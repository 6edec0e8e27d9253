package cli

import (
	"context"
	"fmt"

	"example.com/dcled/internal/analysis"
	"example.com/dcled/internal/analysis/dataset"
	"example.com/dcled/internal/analysis/model"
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

type summaryCmd struct {
	Column string   `placeholder:"NAME|NUMBER" help:"The column, by name or by number from 1. Needed unless the table has only one."`
	Job    jobFlags `embed:""`
}

func (*summaryCmd) Help() string {
	return "Example:\n\n  dcled run summary examples/synthetic.csv --column glucose"
}

func (c *summaryCmd) Run(e *env) error {
	return runJob(e, &c.Job, 2, []string{c.Column}, analysis.Summarize, figures.summary)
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
	if err := analysis.CheckOrder(c.Order); err != nil {
		return err
	}
	moments := func(ctx context.Context, t *dataset.Table, o analysis.Options) (*analysis.Moments, error) {
		return analysis.CentralMoments(ctx, t, c.Order, o)
	}
	return runJob(e, &c.Job, c.Order, []string{c.Column}, moments, figures.moments)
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
	if err := analysis.CheckRegressors(len(c.X)); err != nil {
		return err
	}
	return runJob(e, &c.Job, 2, append(c.X, c.Y), analysis.Regress, figures.regression)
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
	predict := func(ctx context.Context, t *dataset.Table, o analysis.Options) (*analysis.Predictions, error) {
		return analysis.Predict(ctx, t, m, c.HideModel, o)
	}
	return runJob(e, &c.Job, analysis.PredictDegree(m, c.HideModel), c.X, predict, figures.predictions)
}
