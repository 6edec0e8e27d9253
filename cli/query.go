package cli

import "example.com/dcled/internal/data/jobs"

type queryCmd struct {
	Summary querySummaryCmd `cmd:"" help:"Count, sum, mean, variance, standard deviation and lag-1 autocorrelation of a column."`
	Moments queryMomentsCmd `cmd:"" help:"Central moments, skewness and kurtosis of a column."`
	Regress queryRegressCmd `cmd:"" help:"Least-squares fit of one column to others."`
	Predict queryPredictCmd `cmd:"" help:"A model's outputs for each row."`
}

func (*queryCmd) Help() string {
	return "Asks the servers about a table that dcled upload has stored, verifies their answers, and prints the exact result.\n\n" +
		"Example:\n\n  dcled query summary patients --column glucose" + ownerExample
}

type queryFlags struct {
	Name  string     `arg:"" help:"The table's name."`
	JSON  bool       `name:"json" help:"Print JSON."`
	Owner ownerFlags `embed:""`
}

func (f *queryFlags) run(e *env, q question) error {
	app, err := q.application(e)
	if err != nil {
		return err
	}
	c, err := f.Owner.client(e)
	if err != nil {
		return err
	}
	selection, err := c.Select(e.ctx, f.Name, app.columns)
	if err != nil {
		return err
	}
	defer selection.Close()
	show, err := app.answer(e.ctx, jobs.Stored(selection))
	if err != nil {
		return err
	}
	return show(e.stdout, f.JSON)
}

type querySummaryCmd struct {
	Flags summaryFlags `embed:""`
	Query queryFlags   `embed:""`
}

func (*querySummaryCmd) Help() string {
	return "Example:\n\n  dcled query summary patients --column glucose" + ownerExample
}

func (c *querySummaryCmd) Run(e *env) error { return c.Query.run(e, &c.Flags) }

type queryMomentsCmd struct {
	Flags momentsFlags `embed:""`
	Query queryFlags   `embed:""`
}

func (*queryMomentsCmd) Help() string {
	return "Example:\n\n  dcled query moments patients --column glucose --order 2" + ownerExample
}

func (c *queryMomentsCmd) Run(e *env) error { return c.Query.run(e, &c.Flags) }

type queryRegressCmd struct {
	Flags regressFlags `embed:""`
	Query queryFlags   `embed:""`
}

func (*queryRegressCmd) Help() string {
	return "Example:\n\n  dcled query regress patients --y glucose --x age,bmi" + ownerExample
}

func (c *queryRegressCmd) Run(e *env) error { return c.Query.run(e, &c.Flags) }

type queryPredictCmd struct {
	Flags predictFlags `embed:""`
	Query queryFlags   `embed:""`
}

func (*queryPredictCmd) Help() string {
	return "Example:\n\n  dcled query predict patients --model examples/score.json" + ownerExample
}

func (c *queryPredictCmd) Run(e *env) error { return c.Query.run(e, &c.Flags) }
