package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/internal/measure/journal"
	"example.com/dcled/internal/paper"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/publish"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

type reportCmd struct {
	Runs    []string `arg:"" name:"run" help:"A folder that holds bench.txt, or a result file. Give several to compare them side by side."`
	Out     string   `placeholder:"DIR" help:"The folder for the tables and report.html (default: for a single run, the folder of its bench.txt; otherwise nothing is written)."`
	Against string   `placeholder:"NAME" help:"${against}"`
	Plots   string   `placeholder:"DIR" help:"The folder for the plots (default: that of the tables)."`
}

func (*reportCmd) Help() string {
	return "Reads the results of dcled reproduce, bench or wait, and prints them as tables. For a run of the paper's experiments it also prints " +
		"a verdict on each claim and the same answers as dcled reproduce. It writes the tables, a plot for each parameter that was varied, and report.html.\n\n" +
		"Example:\n\n  dcled report results/local --plots plots/local\n  dcled report results/reference results/local --out results/both"
}

func (c *reportCmd) Run(e *env) error {
	if len(c.Runs) > chart.MaxRuns {
		return fmt.Errorf("%d runs: at most %d fit side by side", len(c.Runs), chart.MaxRuns)
	}
	if len(c.Runs) > 1 && c.Against != "" {
		return errors.New("--against is for a single run; side by side, the ratios refer to the first run")
	}
	var sources []report.Source
	var warnings []string
	names := runNames(c.Runs)
	for i, path := range c.Runs {
		file, err := results.ReadFile(path)
		if err != nil {
			return err
		}
		if len(file.Samples) == 0 {
			return fmt.Errorf("%s: no benchmark results", benchlog.Resolve(path))
		}
		if c.Against != "" {
			file.Header.Against = c.Against
			if err := report.CheckAgainst(file.Header, file.Keys()); err != nil {
				return flagError{err}
			}
		}
		sources = append(sources, paper.Source(names[i], file))
		if isUnfinished(path) {
			warning := fmt.Sprintf("The run %q is unfinished, so cells and samples are missing.", names[i])
			warnings = append(warnings, warning+" To resume it, repeat the command that started it.")
			defer e.note(warning + resumeAdvice(path, file.Header)) // the top of a long report scrolls away
		}
	}
	var r *document.Document
	if len(sources) > 1 {
		r = report.SideBySide(sources)
		r.Warn(warnings...)
	} else {
		r = paper.Report(sources[0].File, warnings...)
		// A file with another name may share its folder with a different run, whose report must not
		// be replaced.
		if path := benchlog.Resolve(c.Runs[0]); c.Out == "" && filepath.Base(path) == results.FileName {
			c.Out = filepath.Dir(path)
		}
	}
	if c.Out == "" && c.Plots != "" {
		return errors.New("--plots needs --out here, since these tables have no folder of their own")
	}
	if c.Out == "" {
		defer e.note("nothing was written; --out DIR gives the plots and " + publish.PageName)
		return r.Print(e.stdout, screenOf(e.stdout))
	}
	return writeReport(e, r, r.Print, c.Out, c.Plots)
}

// isUnfinished reports whether a run was interrupted or is still going on. Its folder says so, or
// else its cells lack samples that its command asks for.
func isUnfinished(path string) bool {
	path = benchlog.Resolve(path)
	if filepath.Base(path) == results.FileName && journal.Unfinished(filepath.Dir(path)) {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	log, err := benchlog.Read(file, path)
	return err == nil && log.LacksSamples()
}

// resumeAdvice completes the recorded command with the paths that a result file leaves out.
func resumeAdvice(path string, h results.Header) string {
	dir := filepath.Dir(benchlog.Resolve(path))
	switch {
	case h.Command == "":
		return ""
	case !journal.Unfinished(dir):
		return " It was started with " + h.Command
	}
	command := strings.Replace(h.Command, journal.ExperimentName, filepath.Join(dir, journal.ExperimentName), 1)
	return fmt.Sprintf(" To resume it: %s --results %s", command, dir)
}

// runNames names each run by the shortest end of its path that tells it from the others, so that a
// shared report reveals little of the user's folders. A bare number, like the 1 of earlier/1, is
// not enough of a name.
func runNames(paths []string) []string {
	const most = 3
	names := make([]string, len(paths))
	for keep := 1; ; keep++ {
		enough := true
		for i, path := range paths {
			if whole, err := filepath.Abs(benchlog.Resolve(path)); err == nil {
				path = whole
			}
			parts := strings.Split(strings.TrimSuffix(filepath.ToSlash(path), "/"+results.FileName), "/")
			names[i] = strings.Join(parts[max(len(parts)-keep, 0):], "/")
			enough = enough && !slices.Contains(names[:i], names[i]) && strings.Trim(names[i], "0123456789") != ""
		}
		if enough || keep == most {
			return names
		}
	}
}

func writeReport(e *env, r *document.Document, printTables func(io.Writer, table.Screen) error, dir, plotsDir string) error {
	leftovers, err := publish.Write(r, dir, plotsDir, paper.Names())
	if err != nil {
		return err
	}
	if len(leftovers) > 0 {
		defer e.note("these files are no part of this report, and may be left from another: " + strings.Join(leftovers, ", "))
	}
	if err := printTables(e.stdout, screenOf(e.stdout)); err != nil {
		return err
	}
	fmt.Fprintf(prose(e.stderr), "\nThe report is %s\n", filepath.Join(dir, publish.PageName))
	return nil
}
