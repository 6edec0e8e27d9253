package paper

import (
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/internal/paper/synthetic"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/publish"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

func render(t *testing.T, f *results.File, plots ...string) (string, map[string]string) {
	dir := t.TempDir()
	if _, err := publish.Write(withPlots(Report(f), plots...), dir, "", Names()); err != nil {
		t.Fatal(err)
	}
	return dir, contents(dir)
}

func contents(dir string) map[string]string {
	files := map[string]string{}
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		content, _ := os.ReadFile(filepath.Join(dir, e.Name()))
		files[e.Name()] = string(content)
	}
	return files
}

// small supports Table 1 and the waiting figure, and little else.
func small() *results.File {
	return synthetic.Keep(synthetic.File(50, 10), func(k results.Key) bool {
		return k.Backend == "gmp" && k.Transport == ""
	})
}

// withPlots keeps only the named plots of a report, since drawing takes most of a test's time.
func withPlots(d *document.Document, names ...string) *document.Document {
	for i, s := range d.Sections {
		d.Sections[i].Charts = slices.DeleteFunc(s.Charts, func(c *chart.Chart) bool { return !slices.Contains(names, c.Name) })
	}
	return d
}

func TestPlotsOfASmallRun(t *testing.T) {
	var got []string
	for _, s := range Report(small()).Sections {
		for _, c := range s.Charts {
			got = append(got, c.Name)
		}
	}
	slices.Sort(got)
	if want := []string{"bursts", "by-scheme", "by-t", "schemes", "tuned-baseline", "waiting"}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestSameBytesEachTime(t *testing.T) {
	if !reflect.DeepEqual(Report(small()).Sections, Report(small()).Sections) {
		t.Error("two reports differ before they are drawn")
	}
	_, first := render(t, small(), "waiting")
	_, second := render(t, small(), "waiting")
	want := []string{"cells.csv", "latex", "report.html", "report.md", "table1.csv", "table1.md", "table1.tex", "tables.tex", "waiting.pdf", "waiting.png", "waiting.svg"}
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
	_, files := render(t, synthetic.File(50, 10, 50), "waiting", "lead")
	html := files[publish.PageName]
	for _, link := range regexp.MustCompile(`(?:src|href)="([^"]*)"`).FindAllStringSubmatch(html, -1) {
		id, internal := strings.CutPrefix(link[1], "#")
		if internal && !strings.Contains(html, `id="`+id+`"`) || !internal && !strings.HasPrefix(link[1], "data:") {
			t.Errorf("the page refers to %s", link[1])
		}
	}
	if n := strings.Count(html, "<figure>"); n != 2 || strings.Contains(html, "url(") {
		t.Errorf("%d figures, or a style that loads a file", n)
	}
}

func TestHostileTextStaysText(t *testing.T) {
	const hostile = "=<script>alert(1)</script> 5% a_b \\stop{ $^~#&|\"\n\x1b中"
	f := small()
	f.Header.Title = hostile
	f.Header.CPU, f.Header.Command, f.Header.Schemes[1].Assumption = hostile, hostile, hostile
	for _, s := range f.Samples {
		if s.Key.Scheme == "dcled" && s.Key.Op == results.Wait {
			s.Key.Scheme = "<script>&<text "
			f.Samples = append(f.Samples, s)
		}
	}
	dir, files := render(t, f, "bursts")
	for _, name := range []string{"report.html", "report.md", "table1.md", "bursts.svg"} {
		if strings.Contains(files[name], "<script") || !strings.Contains(files[name], "&lt;script&gt;") {
			t.Errorf("%s lacks the text, or holds it as markup", name)
		}
	}
	for decoder := xml.NewDecoder(strings.NewReader(files["bursts.svg"])); ; {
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

func TestEveryFileOfAReportGoesWithItsRun(t *testing.T) {
	f := synthetic.File(500, 10, 500)
	for _, r := range []*document.Document{Report(f), report.SideBySide([]report.Source{{File: f}, {File: f}})} {
		names := []string{publish.PageName}
		for _, out := range r.Outputs() {
			names = append(names, out.Name)
		}
		for _, s := range r.Sections {
			for _, c := range s.Charts {
				names = append(names, c.Name+".svg")
			}
		}
		t.Chdir(t.TempDir())
		if err := os.Mkdir(document.LaTeXFolder, 0o777); err != nil {
			t.Fatal(err)
		}
		for _, name := range names {
			if err := os.WriteFile(name, nil, 0o666); err != nil {
				t.Fatal(err)
			}
			if !slices.Contains(Names().Paths("", ""), filepath.FromSlash(name)) {
				t.Errorf("%s would stay behind", name)
			}
		}
	}
}

func TestAFailedWriteKeepsTheEarlierReport(t *testing.T) {
	dir, before := render(t, small())
	changed := small()
	changed.Header.CPU = "another"
	// The plots come last, and their folder cannot be made.
	if _, err := publish.Write(withPlots(Report(changed), "waiting"), dir, filepath.Join(dir, "report.md", "plots"), Names()); err == nil {
		t.Fatal("no error")
	}
	if !maps.Equal(contents(dir), before) {
		t.Error("the folder has changed")
	}
}

func TestMarkdownFindsItsPlots(t *testing.T) {
	dir := t.TempDir()
	if _, err := publish.Write(withPlots(Report(small()), "waiting"), filepath.Join(dir, "results"), filepath.Join(dir, "my (plots)"), Names()); err != nil {
		t.Fatal(err)
	}
	if want := "](../my%20%28plots%29/waiting.svg)"; !strings.Contains(contents(filepath.Join(dir, "results"))["report.md"], want) {
		t.Errorf("report.md lacks %s", want)
	}
}
