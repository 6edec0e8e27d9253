package cli

type runCmd struct {
	Summary jobCmd[*summaryFlags] `cmd:"" help:"Count, sum, mean, variance, standard deviation and lag-1 autocorrelation of a column."`
	Moments jobCmd[*momentsFlags] `cmd:"" help:"Central moments, skewness and kurtosis of a column."`
	Regress jobCmd[*regressFlags] `cmd:"" help:"Least-squares fit of one column to others."`
	Predict jobCmd[*predictFlags] `cmd:"" help:"A model's outputs for each row."`
}

func (*runCmd) Help() string {
	return "Encrypts a table under a fresh key, has the servers compute on it, and prints the exact answer with the time and bytes that it took. " +
		"By default the servers run inside this process, so there is nothing to set up.\n\n" +
		"Example:\n\n  dcled run summary examples/synthetic.csv --column glucose"
}
