package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"example.com/dcled/internal/atomicfile"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/gate"
	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/gate/worker"
	"example.com/dcled/internal/render/plots"
)

type gateCmd struct {
	Check   checkCmd   `cmd:"" help:"Check whether the working tree is slower than a commit."`
	History historyCmd `cmd:"" help:"Compare each commit of a range with the first, in a table and a plot."`
	Bisect  bisectCmd  `cmd:"" help:"Find the commit that made a benchmark slower."`
}

func (*gateCmd) Help() string {
	return "Builds two versions of dcled, or of your own module that calls cli.Main, and times them alternately so that noise affects both alike. " +
		"Run it inside the git repository; it needs git and Go.\n\n" + cellHelp +
		"Example:\n\n  dcled gate check main"
}

// cellHelp defines a word that the gate's output uses.
const cellHelp = "The output calls each benchmark a cell: one operation of one scheme, on one back end and at one size.\n\n"

// serveAsWorker is the hidden command "gate worker".
func serveAsWorker(e *env) error {
	os.Stdout = os.Stderr // anything that a user's scheme prints would corrupt the replies
	return worker.Serve(e.ctx, e.catalog, e.stdin, e.stdout)
}

type checkCmd struct {
	Base     string    `arg:"" help:"The git ref to compare the working tree with. The base is the commit where HEAD forked from it."`
	Exact    bool      `help:"Take the ref itself as the base, and not the commit where HEAD forked from it."`
	Gate     gateFlags `embed:""`
	FailFast bool      `help:"Stop at the first regression."`
	Results  string    `default:"results/local/gate" placeholder:"DIR" help:"Where to keep the samples (default ${default})."`
	Markdown string    `default:"results/local/regress.md" placeholder:"FILE" help:"Where to write the report for a pull request (default ${default})."`
	Runs     int       `default:"1" placeholder:"K" help:"Repeat the check this many times on the same builds and count the outcomes, to see how reliable it is on this machine."`
}

func (*checkCmd) Help() string {
	return "The exit status is 0 if nothing is slower, 1 for a regression, a benchmark that is gone or a wrong result, " +
		"2 if the check could not be done, and 3 if it was too noisy to judge.\n\n" + cellHelp +
		"Example:\n\n  dcled gate check main --filter Eval"
}

func (c *checkCmd) Run(e *env) error {
	if err := removeReport(c.Markdown); err != nil {
		return err
	}
	report, err := c.check(e)
	if os.Getenv("GITHUB_ACTIONS") == "true" {
		return errors.Join(err, tellGitHub(e.stdout, report, err))
	}
	return err
}

// removeReport comes first in a run. If the run fails, an earlier report must not be mistaken for its own.
func removeReport(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		return os.Remove(path)
	}
	return nil
}

// removeReportOf does the same for a check whose command line was refused, as far as that was read.
func removeReportOf(command *kong.Context) error {
	if !strings.HasPrefix(command.Command(), "gate check") {
		return nil
	}
	for _, flag := range command.Flags() {
		if flag.Name == "markdown" {
			path, _ := command.FlagValue(flag).(string)
			return removeReport(cmp.Or(path, flag.Default))
		}
	}
	return nil
}

// check returns no report if it fails before it has measured.
func (c *checkCmd) check(e *env) (*gate.Report, error) {
	if c.Runs < 1 {
		return nil, fmt.Errorf("--runs %d: there must be at least one", c.Runs)
	}
	lab, repository, err := c.Gate.lab(e)
	if err != nil {
		return nil, err
	}
	base, err := repository.Find(e.ctx, strings.TrimSuffix(c.Base, "...HEAD"))
	if err != nil {
		return nil, err
	}
	forked := ""
	if !c.Exact {
		fork, err := repository.Fork(e.ctx, base, checkout.Commit{})
		if err != nil {
			return nil, err
		}
		if fork != base {
			forked = ", where HEAD forked from " + c.Base
		}
		base = fork
	}
	var builds [2]gate.Build
	for side, commit := range [2]checkout.Commit{base, {}} {
		var remove func()
		if builds[side], remove, err = lab.Build(e.ctx, commit); err != nil {
			return nil, err
		}
		defer remove()
	}
	g, err := lab.Gate(e.ctx, builds[0], builds[1])
	if err != nil {
		return nil, err
	}
	g.Base.Name += forked
	// A profile that was broken at the base must not block the change that mends it.
	if dropped, err := c.Gate.dropped(e, lab, repository, base, g); err != nil {
		g.Warning += fmt.Sprintf(" The base's profile cannot be read, so cells that were removed from it go unnoticed: %v", err)
	} else {
		g.Dropped = dropped
	}
	g.FailFast = c.FailFast
	report, err := c.repeat(e, g)
	if err != nil {
		return nil, err
	}
	saving := cmp.Or(lab.Save(report, c.Results, base, checkout.Commit{}), atomicfile.Write(c.Markdown, []byte(report.Markdown())))
	return report, errors.Join(report.Err(), saving)
}

// repeat prints the report of each run, and returns the last.
func (c *checkCmd) repeat(e *env, g gate.Gate) (report *gate.Report, err error) {
	var outcomes [4]int
	var longest time.Duration
	for range c.Runs {
		if report, err = g.Run(e.ctx); err != nil {
			return nil, err
		}
		if _, err := io.WriteString(e.stdout, report.Text(screenOf(e.stdout))); err != nil {
			return nil, err
		}
		outcomes[status(report.Err())]++
		longest = max(longest, report.Elapsed)
	}
	if c.Runs > 1 {
		_, err = fmt.Fprintf(prose(e.stdout), "%d runs: %d passed, %d flagged, %d inconclusive, %d broken; the longest took %.0f s\n",
			c.Runs, outcomes[0], outcomes[1], outcomes[3], outcomes[2], longest.Seconds())
	}
	return report, err
}

type historyCmd struct {
	Range   string    `arg:"" help:"The commits, as A..B. A is the base that the others are compared with; B defaults to HEAD."`
	Gate    gateFlags `embed:""`
	Every   int       `default:"1" placeholder:"K" help:"Measure only every K-th commit, and the last."`
	Results string    `placeholder:"DIR" help:"Where to keep the samples, the table and the plot, and to resume from (default results/local/history/BASE)."`
}

func (*historyCmd) Help() string {
	return "Comparing with one fixed base reveals small slowdowns that add up over many commits. " +
		"The exit status is 1 if the last commit has a regression or lacks a benchmark, 2 if it cannot be measured, and 3 if it is too noisy to judge.\n\n" + cellHelp +
		"Example:\n\n  dcled gate history main~20..main --every 5 --filter ifma"
}

func (c *historyCmd) Run(e *env) error {
	if c.Every < 1 {
		return fmt.Errorf("--every %d: it must be at least 1", c.Every)
	}
	lab, commits, err := c.Gate.labOn(e, c.Range)
	if err != nil {
		return err
	}
	dir := cmp.Or(c.Results, filepath.Join("results", "local", "history", commits[0].Short()))
	if err := removeReport(filepath.Join(dir, "history.md")); err != nil {
		return err
	}
	history, err := lab.History(e.ctx, commits, c.Every, dir)
	if err != nil {
		return err
	}
	files := []atomicfile.File{{Path: filepath.Join(dir, "history.md"), Content: []byte(history.Markdown())}}
	for _, format := range plots.Formats {
		if len(history.Trend().Courses) == 0 { // every cell is gone
			break
		}
		image, err := format.DrawTrend(history.Trend())
		if err != nil {
			return err
		}
		files = append(files, atomicfile.File{Path: filepath.Join(dir, "history"+format.Extension), Content: image})
	}
	if _, err := io.WriteString(e.stdout, history.Text(screenOf(e.stdout))); err != nil {
		return err
	}
	if err := atomicfile.WriteAll(files...); err != nil {
		return err
	}
	if len(files) > 1 {
		fmt.Fprintf(prose(e.stderr), "The plot is %s\n", filepath.Join(dir, "history.png"))
	}
	return history.Err()
}

type bisectCmd struct {
	Range   string    `arg:"" help:"The commits, as A..B. A is fast and B is slow; B defaults to HEAD."`
	Gate    gateFlags `embed:""`
	Results string    `default:"results/local/bisect" placeholder:"DIR" help:"Where to keep the samples (default ${default})."`
}

func (*bisectCmd) Help() string {
	return "Picks one benchmark that is slower at B than at A, and searches for the commit that slowed it, skipping commits that do not build. " +
		"The exit status is 1 if it names a commit, 0 if no benchmark is slower, and 3 if it is too noisy to tell.\n\n" + cellHelp +
		"Example:\n\n  dcled gate bisect main~20..main --filter Eval/dcled/ifma"
}

func (c *bisectCmd) Run(e *env) error {
	lab, commits, err := c.Gate.labOn(e, c.Range)
	if err != nil {
		return err
	}
	culprit, err := lab.Bisect(e.ctx, commits, c.Results)
	if err != nil {
		return err
	}
	if culprit == nil {
		_, err := fmt.Fprintf(prose(e.stdout), "No cell is slower at %v than at %v by more than its threshold. Allocations and sizes were not searched.\n", commits[len(commits)-1], commits[0])
		return err
	}
	if _, err := io.WriteString(prose(e.stdout), culprit.Text()); err != nil {
		return err
	}
	return fmt.Errorf("%w in %s", finding.ErrRegression, culprit.Cell.Name())
}
