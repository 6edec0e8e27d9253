package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/report/publish"
	"example.com/dcled/results"
)

type reportCmd struct {
	Runs  []string `arg:"" name:"run" help:"A folder that holds bench.txt, or a result file. Several are set side by side."`
	Out   string   `placeholder:"DIR" help:"The folder for the tables and report.html (default: that of a single run's bench.txt)."`
	Plots string   `placeholder:"DIR" help:"The folder for the plots (default: that of the tables)."`
}

func (*reportCmd) Help() string {
	return "Prints every cell in a table, and writes the tables, a plot of every sweep, and report.html.\n\n" +
		"Example:\n\n  dcled report results/local --plots plots/local\n  dcled report results/reference results/local --out results/both"
}

func (c *reportCmd) Run(e *env) error {
	if len(c.Runs) > report.MaxRuns {
		return fmt.Errorf("%d runs: at most %d fit side by side", len(c.Runs), report.MaxRuns)
	}
	var sources []report.Source
	for _, path := range c.Runs {
		file, err := results.ReadFile(path)
		if err != nil {
			return err
		}
		if len(file.Samples) == 0 {
			return fmt.Errorf("%s: no benchmark results", benchlog.Resolve(path))
		}
		sources = append(sources, report.Source{Name: runName(path), File: file})
	}
	var r *report.Report
	if len(sources) > 1 {
		r = report.SideBySide(sources)
	} else {
		r = report.New(sources[0].File)
		// Beside a file of another name, the report could replace that of another run.
		if path := benchlog.Resolve(c.Runs[0]); c.Out == "" && filepath.Base(path) == results.FileName {
			c.Out = filepath.Dir(path)
		}
	}
	if c.Out == "" && c.Plots != "" {
		return errors.New("--plots needs --out here, since these tables have no folder of their own")
	}
	if c.Out == "" {
		defer e.note("nothing was written; --out DIR gives the plots and " + publish.PageName)
		return r.Print(e.stdout)
	}
	return writeReport(e, r, r.Print, c.Out, c.Plots)
}

// runName is the last part of a run's path, since a report holds no more of a path than that.
func runName(path string) string {
	if whole, err := filepath.Abs(benchlog.Resolve(path)); err == nil {
		path = whole
	}
	if filepath.Base(path) == results.FileName {
		path = filepath.Dir(path)
	}
	return filepath.Base(path)
}

func writeReport(e *env, r *report.Report, printTables func(io.Writer) error, dir, plotsDir string) error {
	if err := publish.Write(r, dir, plotsDir); err != nil {
		return err
	}
	if err := printTables(e.stdout); err != nil {
		return err
	}
	fmt.Fprintf(e.stderr, "\nThe report is %s\n", filepath.Join(dir, publish.PageName))
	return nil
}
