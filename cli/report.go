package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"example.com/dcled/internal/report"
	"example.com/dcled/internal/report/plots"
	"example.com/dcled/results"
)

type reportCmd struct {
	Dir   string `arg:"" help:"The folder that holds bench.txt."`
	Plots string `placeholder:"DIR" help:"The folder for the figures (default: that of bench.txt)."`
}

func (*reportCmd) Help() string {
	return "Prints every table that the file supports, and writes them beside it with report.html.\n\n" +
		"Example:\n\n  dcled report results/local --plots plots/local"
}

func (c *reportCmd) Run(e *env) error {
	if info, err := os.Stat(c.Dir); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file: name the folder that holds %s", c.Dir, results.FileName)
	}
	path := filepath.Join(c.Dir, results.FileName)
	file, err := results.ReadFile(path)
	if err != nil {
		return err
	}
	if len(file.Samples) == 0 {
		return fmt.Errorf("%s: no benchmark results", path)
	}
	r := report.New(file)
	if err := plots.Render(r, c.Dir, c.Plots); err != nil {
		return err
	}
	if err := r.Print(e.stdout); err != nil {
		return err
	}
	fmt.Fprintf(e.stderr, "\nThe report is %s\n", filepath.Join(c.Dir, plots.PageName))
	return nil
}
