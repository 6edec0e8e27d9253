package cli

type runCmd struct {
	Summary summaryCmd `cmd:"" help:"Count, sum, mean, variance, standard deviation and lag-1 autocorrelation of a column."`
	Moments momentsCmd `cmd:"" help:"Central moments, skewness and kurtosis of a column."`
	Regress regressCmd `cmd:"" help:"Least-squares fit of one column to others."`
	Predict predictCmd `cmd:"" help:"A model's outputs for each row."`
}

func (*runCmd) Help() string {
	return "Encrypts a table under a fresh key, has the servers compute on it, and prints the exact answer with the time and bytes that it took. " +
		"By default the servers run inside this process, so there is nothing to set up.\n\n" +
		"Example:\n\n  dcled run summary examples/synthetic.csv --column glucose"
}

type summaryCmd struct {
	Flags summaryFlags `embed:""`
	Job   jobFlags     `embed:""`
}

func (*summaryCmd) Help() string {
	return "Example:\n\n  dcled run summary examples/synthetic.csv --column glucose"
}

func (c *summaryCmd) Run(e *env) error { return c.Job.run(e, &c.Flags) }

type momentsCmd struct {
	Flags momentsFlags `embed:""`
	Job   jobFlags     `embed:""`
}

func (*momentsCmd) Help() string {
	return "Example:\n\n  dcled run moments examples/synthetic.csv --column glucose --order 4"
}

func (c *momentsCmd) Run(e *env) error { return c.Job.run(e, &c.Flags) }

type regressCmd struct {
	Flags regressFlags `embed:""`
	Job   jobFlags     `embed:""`
}

func (*regressCmd) Help() string {
	return "Example:\n\n  dcled run regress examples/synthetic.csv --y glucose --x age,bmi"
}

func (c *regressCmd) Run(e *env) error { return c.Job.run(e, &c.Flags) }

type predictCmd struct {
	Flags predictFlags `embed:""`
	Job   jobFlags     `embed:""`
}

func (*predictCmd) Help() string {
	return "Example:\n\n  dcled run predict examples/synthetic.csv --model examples/network.json --hide-model"
}

func (c *predictCmd) Run(e *env) error { return c.Job.run(e, &c.Flags) }
