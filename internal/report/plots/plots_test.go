package plots

import (
	"bytes"
	"compress/zlib"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"example.com/dcled/internal/report"
	"example.com/dcled/internal/report/synthetic"
	"example.com/dcled/results"
)

func render(t *testing.T, f *results.File) (dir string, files map[string]string) {
	dir, files = t.TempDir(), map[string]string{}
	if err := Render(report.New(f), dir, ""); err != nil {
		t.Fatal(err)
	}
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		content, _ := os.ReadFile(filepath.Join(dir, e.Name()))
		files[e.Name()] = string(content)
	}
	return dir, files
}

// small supports Table 1 and the waiting figure, and no other figure.
func small() *results.File {
	return synthetic.Keep(synthetic.File(50, 10), func(k results.Key) bool {
		return k.Backend == "gmp" && k.Transport == ""
	})
}

func TestSameBytesEachTime(t *testing.T) {
	_, first := render(t, small())
	_, second := render(t, small())
	want := []string{"report.html", "report.md", "table1.csv", "table1.md", "table1.tex", "waiting.pdf", "waiting.png", "waiting.svg"}
	if got := slices.Sorted(maps.Keys(first)); !slices.Equal(got, want) {
		t.Errorf("wrote %v", got)
	}
	if !maps.Equal(first, second) {
		t.Error("two renderings differ")
	}
	if dates := regexp.MustCompile(`Date \(D:(\d{4})`).FindAllStringSubmatch(first["waiting.pdf"], -1); len(dates) != 2 ||
		dates[0][1] != "1970" || dates[1][1] != "1970" {
		t.Errorf("the PDF is dated %q", dates)
	}
}

func TestPageIsSelfContained(t *testing.T) {
	html, err := page(report.New(synthetic.File(50, 10, 50)))
	if err != nil {
		t.Fatal(err)
	}
	for _, link := range regexp.MustCompile(`(?:src|href)="([^"]*)"`).FindAllStringSubmatch(html, -1) {
		id, internal := strings.CutPrefix(link[1], "#")
		if internal && !strings.Contains(html, `id="`+id+`"`) || !internal && !strings.HasPrefix(link[1], "data:") {
			t.Errorf("the page refers to %s", link[1])
		}
	}
	if n := strings.Count(html, "<figure>"); n != 5 || strings.Contains(html, "url(") {
		t.Errorf("%d figures, or a style that loads a file", n)
	}
}

func TestHostileTextStaysText(t *testing.T) {
	const hostile = "=<script>alert(1)</script> 5% a_b \\stop{ $^~#&|\"\n\x1b中"
	f := small()
	f.Header.CPU, f.Header.Command, f.Header.Schemes[1].Assumption = hostile, hostile, hostile
	for _, s := range f.Samples {
		if s.Key.Scheme == "dcled" && s.Key.Op == results.Wait {
			s.Key.Scheme = "<script>&<text "
			f.Samples = append(f.Samples, s)
		}
	}
	dir, files := render(t, f)
	for _, name := range []string{"report.html", "report.md", "table1.md", "waiting.svg"} {
		if strings.Contains(files[name], "<script") || !strings.Contains(files[name], "&lt;script&gt;") {
			t.Errorf("%s lacks the text, or holds it as markup", name)
		}
	}
	for decoder := xml.NewDecoder(strings.NewReader(files["waiting.svg"])); ; {
		if _, err := decoder.Token(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
	}
	if !strings.Contains(files["table1.csv"], `,"'=<script>`) {
		t.Error("table1.csv does not guard the leading =")
	}
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed, so table1.tex is not compiled")
	}
	latex := exec.Command("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "table1.tex")
	latex.Dir = dir
	if log, err := latex.CombinedOutput(); err != nil {
		t.Errorf("table1.tex does not compile: %v\n%s", err, log)
	}
}

func oneSeries(isTime bool, ys ...float64) *report.Chart {
	s := report.Series{Name: "s"}
	for i, y := range ys {
		s.Points = append(s.Points, report.Point{X: float64(i + 1), Value: report.Value{Summary: results.Summarize([]float64{y})}})
	}
	return &report.Chart{Panels: []report.Panel{{Y: report.Axis{Time: isTime}, Series: []report.Series{s}}}}
}

func TestAxesOnAnyRange(t *testing.T) {
	for _, isTime := range []bool{false, true} {
		for lo := 1e-3; lo < 1e19; lo *= 1.7 {
			for _, span := range []float64{1, 1.01, 3, 4.4, 4.5, 7, 40, 1e3, 1e7, 1e12, 1e60} {
				var a plot.Axis
				setAxis(&a, report.Axis{Time: isTime}, []float64{lo, lo * span}, 7)
				if n := len(a.Tick.Marker.Ticks(a.Min, a.Max)); n < 2 || n > 8 || a.Min <= 0 || a.Min >= lo || a.Max <= lo*span {
					t.Fatalf("%g to %g: %d ticks on %g to %g", lo, lo*span, n, a.Min, a.Max)
				}
			}
		}
	}
	if _, err := newFigure(oneSeries(false, 0.5)).picture().svg(); err != nil {
		t.Error(err)
	}
}

func TestMicroSignInPDF(t *testing.T) {
	pdf, err := newFigure(oneSeries(true, 1e3, 1e5)).picture().pdf()
	if err != nil {
		t.Fatal(err)
	}
	_, stream, _ := bytes.Cut(pdf, []byte("stream\n"))
	r, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	if content, _ := io.ReadAll(r); !bytes.Contains(content, []byte("(10 \xb5s)")) {
		t.Errorf("no label 10 µs in Windows-1252:\n%s", content)
	}
}

func TestEstimatesAreHollow(t *testing.T) {
	white := func(c *report.Chart) int {
		svg, _ := newFigure(c).panel(c.Panels[0]).svg()
		return bytes.Count(svg, []byte("fill:#FFFFFF"))
	}
	c := oneSeries(true, 1, 2, 3)
	before := white(c)
	c.Panels[0].Series[0].Points[1].Estimated = true
	if after, legend := white(c), newFigure(c).legend; before != 0 || after != 1 || !legend[len(legend)-1].estimate {
		t.Errorf("%d hollow markers without an estimate, %d with one; legend %v", before, after, legend)
	}
}
