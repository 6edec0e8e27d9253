// Package cli implements the commands of dcled. A program in another module can offer all of them,
// with its own schemes and back ends, by calling [Main].
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"syscall"

	"github.com/alecthomas/kong"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/machine"
	"example.com/dcled/internal/measure/plan"
)

// Each command is a struct of flags with two methods: Run(*env) error, and
// Help() string, which shows an example.
type commands struct {
	VersionFlag kong.VersionFlag `name:"version" help:"Print the version."`

	Reproduce reproduceCmd `cmd:"" help:"Run the paper's experiments, or your own, and write a report."`
	Bench     benchCmd     `cmd:"" help:"Time each operation of the chosen schemes and back ends."`
	Wait      waitCmd      `cmd:"" help:"Measure how long a client waits for results, in a burst of requests or under steady load."`
	Report    reportCmd    `cmd:"" help:"Make a report from saved results, or compare several runs side by side."`
	Compare   compareCmd   `cmd:"" help:"Check whether the benchmarks in one result file are worse than in another."`
	Gate      gateCmd      `cmd:"" help:"Check whether a change to the code made it slower, and find the commit that did."`
	Run       runCmd       `cmd:"" help:"Encrypt a table, such as a CSV file, and have servers compute statistics or apply a model to it."`
	Keygen    keygenCmd    `cmd:"" help:"Make the key for storing tables at servers."`
	Upload    uploadCmd    `cmd:"" help:"Encrypt a table and store it at servers, or add rows to a stored table."`
	Query     queryCmd     `cmd:"" help:"Compute statistics of a stored table, or apply a model to it."`
	Tables    tablesCmd    `cmd:"" help:"List the tables that are stored under a key."`
	Download  downloadCmd  `cmd:"" help:"Get a stored table back, as CSV."`
	Repair    repairCmd    `cmd:"" help:"Rebuild a server that is empty, damaged or behind, and merge small appends."`
	Delete    deleteCmd    `cmd:"" help:"Delete a stored table."`
	Serve     serveCmd     `cmd:"" help:"Run one server, which can take any role in any scheme."`
	Selftest  selftestCmd  `cmd:"" help:"Check every scheme and back end against known answers."`
	List      listCmd      `cmd:"" help:"List the schemes, back ends and built-in experiments."`
	Help      helpCmd      `cmd:"" help:"Show the help of a command."`
	Version   versionCmd   `cmd:"" help:"Print the version."`
}

// env is a command's connection to the outside.
type env struct {
	ctx            context.Context // ends on Ctrl-C or SIGTERM
	catalog        catalog.Catalog
	stdin          io.Reader
	stdout, stderr io.Writer
}

// Main runs the command that os.Args names on the schemes and back ends of a
// catalogue, and exits: with 0 if all is well, 1 for a finding such as a wrong
// result, and 2 if the job could not be done.
//
// Child servers are this same executable, so main must reach Main with the same
// catalogue whatever its arguments, and print nothing before that.
func Main(cat catalog.Catalog) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal kills
	os.Exit(run(os.Args[1:], &env{ctx, cat, os.Stdin, os.Stdout, os.Stderr}))
}

func run(args []string, e *env) int {
	err := dispatch(args, e)
	if err != nil {
		fmt.Fprintf(prose(e.stderr), "dcled: %v\n", err)
	}
	return status(err)
}

func status(err error) int {
	switch {
	case err == nil:
		return 0
	case finding.Is(err):
		return 1
	case errors.Is(err, finding.ErrNoisy):
		return 3
	}
	return 2
}

func dispatch(args []string, e *env) error {
	if e.catalog.Shapes == nil {
		e.catalog.Shapes = catalog.Builtin().Shapes
	}
	if err := cell.CheckCatalog(e.catalog); err != nil {
		return err
	}
	// The gate times every cell if anything that main runs has changed. So a worker does without the
	// parser, which would bring in every command's flags and help.
	if slices.Equal(args, []string{"gate", "worker"}) {
		return serveAsWorker(e)
	}
	return parseAndRun(args, e)
}

func parseAndRun(args []string, e *env) error {
	operations := plan.DefaultOperations()
	waits := plan.DefaultWaits()
	var all commands
	all.Bench.Grid = newGridFlags(operations.Grid, false)
	all.Wait.Grid = newGridFlags(waits.Grid, true)
	if len(args) == 0 {
		args = []string{"--help"}
	}
	answered := false // by --help or --version
	parser, err := kong.New(&all,
		kong.Name("dcled"),
		kong.Description("Benchmarks and experiments for two-server delegation of computation on label-encrypted data, after the paper by Chen and Zhang.\n\n"+
			"A client encrypts its numbers and gives each server a share of them. The servers then evaluate a polynomial, called the program, "+
			"without learning the numbers. A scheme is one method of doing that, and a back end is an implementation of its arithmetic.\n\n"+
			"Example:\n\n  dcled reproduce --profile quick"),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true}),
		kong.Help(printHelp),
		kong.PostBuild(relaxFlags),
		kong.Vars{
			"version": machine.Version(), "count": strconv.Itoa(plan.New().Count),
			"against":     "What the ratios refer to: a scheme, a back end, or another value that varies, such as bits=2048 (default: the first of whatever varies).",
			"bench_limit": operations.Limit.String(), "wait_limit": waits.Limit.String(),
		},
		kong.Writers(e.stdout, e.stderr),
		kong.Exit(func(int) { answered = true }),
	)
	if err != nil {
		return err
	}
	command, err := parser.Parse(helpFirst(parser.Model.Node, args))
	if answered {
		return nil
	}
	if refused, ok := errors.AsType[*kong.ParseError](err); ok {
		return errors.Join(seeHelp(err, refused.Context), removeReportOf(refused.Context))
	}
	if err != nil {
		return err
	}
	err = runCommand(command, e)
	if aboutFlag(err) {
		return seeHelp(err, command)
	}
	return err
}
