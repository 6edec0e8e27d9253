package cli

import "example.com/dcled/internal/data/jobs"

type queryCmd struct {
	Summary storedCmd[*summaryFlags] `cmd:"" help:"Count, sum, mean, variance, standard deviation and lag-1 autocorrelation of a column."`
	Moments storedCmd[*momentsFlags] `cmd:"" help:"Central moments, skewness and kurtosis of a column."`
	Regress storedCmd[*regressFlags] `cmd:"" help:"Least-squares fit of one column to others."`
	Predict storedCmd[*predictFlags] `cmd:"" help:"A model's outputs for each row."`
}

func (*queryCmd) Help() string {
	return "Asks the servers about a table that dcled upload has stored, verifies their answers, and prints the exact result.\n\n" +
		"Example:\n\n  dcled query summary patients --column glucose" + ownerExample
}

// A storedCmd asks one kind of question of a stored table.
type storedCmd[Q question] struct {
	Question Q `embed:""`

	Name  string     `arg:"" help:"The table's name."`
	JSON  bool       `name:"json" help:"Print JSON."`
	Owner ownerFlags `embed:""`
}

func (c *storedCmd[Q]) Help() string {
	_, example := c.Question.examples()
	return "Example:\n\n  dcled query " + example + ownerExample
}

func (c *storedCmd[Q]) Run(e *env) error {
	app, err := c.Question.application(e)
	if err != nil {
		return err
	}
	owner, err := c.Owner.client(e)
	if err != nil {
		return err
	}
	selection, err := owner.Select(e.ctx, c.Name, app.columns)
	if err != nil {
		return err
	}
	defer selection.Close()
	show, err := app.answer(e.ctx, jobs.Stored(selection))
	if err != nil {
		return err
	}
	return show(e.stdout, c.JSON)
}
