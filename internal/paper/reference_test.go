package paper

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

// After a change to the tables, refresh the committed ones with
//
//	dcled report results/reference --plots plots/reference
func TestReferenceTablesAreCurrent(t *testing.T) {
	const dir = "../../results/reference"
	file, err := results.ReadFile(filepath.Join(dir, results.FileName))
	if err != nil {
		t.Fatal(err)
	}
	d := Report(file)
	checkUniform(t, d)
	d.PlotFolder = "../../plots/reference"
	outputs := d.Outputs()
	if lines := strings.Count(outputs[0].Content, "\n"); lines > 700 {
		t.Errorf("the report has %d lines, which is too long to pass on", lines)
	}
	if len(outputs) < 20 {
		t.Fatalf("the reference run gives %d tables", len(outputs))
	}
	for _, out := range outputs {
		if committed, err := os.ReadFile(filepath.Join(dir, out.Name)); err != nil || string(committed) != out.Content {
			t.Errorf("%s is not what bench.txt gives (%v)", out.Name, err)
		}
	}
	if strings.Contains(d.Sections[0].Tables[0].Texts(), "~") {
		t.Error("Table 1 of the reference run has an estimate")
	}
}

// Files of the first release lack quiet times, new programs and the schemes' titles.
func TestAReleasedRunGivesItsReport(t *testing.T) {
	file, err := results.ReadFile("../../results/testdata/format1-reference.txt")
	if err != nil {
		t.Fatal(err)
	}
	text := Report(file).Outputs()[0].Content
	for _, want := range []string{"the formulas grouped by rows, on gmp", "3300×", "9840×", "31.6× for a repeated request", "2S-DCED on Joye-Libert"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in its report", want)
		}
	}
}

// The sweeps of two full runs would take a hundred plots.
func TestBuiltInRunsSideBySideHaveOnePlot(t *testing.T) {
	file, err := results.ReadFile("../../results/testdata/format1-reference.txt")
	if err != nil {
		t.Fatal(err)
	}
	run := Source("run", file)
	plots := 0
	for _, s := range report.SideBySide([]report.Source{run, run}).Sections {
		plots += len(s.Charts)
	}
	if plots != 1 {
		t.Errorf("%d plots", plots)
	}
}
