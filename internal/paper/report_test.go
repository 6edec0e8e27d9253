package paper

import (
	"cmp"
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"example.com/dcled/internal/paper/synthetic"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

var update = flag.Bool("update", false, "rewrite the files in testdata")

func paperGrid() *results.File { return synthetic.File(500, 10, 50, 100, 500, 1000) }

// fullRun has the report of a built-in profile, which leaves out the sweeps.
func fullRun() *results.File {
	f := paperGrid()
	f.Header.Profile = "full"
	return f
}

func onTerminal(t *testing.T, f *results.File) string {
	var b strings.Builder
	if err := Report(f).Print(&b, table.Pipe); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// The same files must come out on every processor.
func TestGolden(t *testing.T) {
	for _, out := range append(Report(fullRun()).Outputs(), document.File{Name: "terminal.txt", Content: onTerminal(t, fullRun())}) {
		name, isFragment := strings.CutPrefix(out.Name, document.LaTeXFolder+"/")
		if isFragment && name != "table1-as-printed-joye-libert.tex" && name != "table-schemes.tex" {
			continue // the reference run pins the others
		}
		path := filepath.Join("testdata", "synthetic-"+name)
		if *update {
			if err := os.WriteFile(path, []byte(out.Content), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(path); err != nil || out.Content != strings.ReplaceAll(string(want), "\r\n", "\n") {
			t.Errorf("%s differs (%v); run with -update and read the diff", path, err)
		}
	}
}

func TestOrderOfMeasuringDoesNotMatter(t *testing.T) {
	f := paperGrid()
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(f.Samples), reflect.Swapper(f.Samples))
	if onTerminal(t, f) != onTerminal(t, paperGrid()) {
		t.Error("shuffled samples give another report")
	}
}

func TestReportFitsTheScreen(t *testing.T) {
	file, err := results.ReadFile("../../results/reference")
	if err != nil {
		t.Fatal(err)
	}
	r := Report(file)
	text := func(screen table.Screen) string {
		var b strings.Builder
		if err := cmp.Or(r.Print(&b, screen), report.PrintSummary(&b, screen, file)); err != nil {
			t.Fatal(err)
		}
		return b.String()
	}
	piped := strings.Fields(text(table.Pipe))
	for _, screen := range []table.Screen{40, 60, 80, 100, 200} {
		words := map[string]bool{}
		for line := range strings.Lines(text(screen)) {
			if utf8.RuneCountInString(line) > int(screen)+1 {
				t.Errorf("wider than %d: %s", screen, line)
			}
			for word := range strings.FieldsSeq(line) {
				words[strings.TrimRight(word, ":,")] = true
			}
		}
		for _, word := range piped {
			if word = strings.TrimRight(word, ":,"); !words[word] && strings.Trim(word, "-") != "" {
				t.Errorf("%q is lost at %d columns", word, screen)
			}
		}
	}
}

func TestTerminalWidth(t *testing.T) {
	var summary strings.Builder
	if err := report.PrintSummary(&summary, table.Pipe, paperGrid()); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(onTerminal(t, paperGrid()) + summary.String()) {
		if utf8.RuneCountInString(line) > table.Width+1 {
			t.Errorf("too wide: %s", line)
		}
	}
}

func TestSectionsNeedTheirData(t *testing.T) {
	plainEval := func(k results.Key) bool { return k.Op == results.Eval && k.Degree == 0 }
	for want, keep := range map[string]func(results.Key) bool{
		"verdict steps tuned client schemes waiting servers load degree backends first " +
			"by-backend by-n by-degree by-program by-t by-rate by-transport by-scheme claims method": func(results.Key) bool { return true },
		"by-n by-program by-backend backends first method": func(k results.Key) bool { return plainEval(k) && k.Scheme == dcled },
		"by-program by-t by-backend waiting first method":  func(k results.Key) bool { return k.Op == results.Wait && k.Scheme == vdcled && report.IsLocal(k) },
		"by-rate load method":                              func(k results.Key) bool { return k.Op == results.Load },
		"by-n by-degree degree method":                     func(k results.Key) bool { return k.Scheme == "oneshare" },
		"by-backend by-scheme backends method":             func(k results.Key) bool { return k.Op == results.KeyGen && k.N == 100 },
	} {
		var ids []string
		for _, s := range Report(synthetic.Keep(paperGrid(), keep)).Sections {
			ids = append(ids, s.ID)
		}
		if got := strings.Join(ids, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// An interrupted run leaves any subset of the cells, and a clock may read zero.
func TestAnyPartOfARun(t *testing.T) {
	whole, random := firstSamples(synthetic.File(50, 10, 50, 100)), rand.New(rand.NewPCG(3, 4))
	for range 60 {
		share := random.Float64() * random.Float64()
		f := synthetic.Keep(whole, func(results.Key) bool { return random.Float64() < share })
		for i := range f.Samples {
			if random.IntN(10) == 0 {
				f.Samples[i].Values = results.Values{results.NsPerOp: 0}
			}
		}
		d := Report(f)
		checkUniform(t, d)
		for _, out := range d.Outputs() {
			for _, junk := range []string{"NaN", "Inf", "%!"} {
				if strings.Contains(out.Content, junk) {
					t.Fatalf("%s holds %s:\n%s", out.Name, junk, out.Content)
				}
			}
		}
	}
}

func TestPublishedTimes(t *testing.T) {
	// The paper's text derives these from its table.
	for scheme, want := range map[string]float64{dcled: 2200, vdcled: 600} {
		for _, n := range table1Sizes {
			if got := published(paillier, results.Eval, n).Over(published(scheme, results.Eval, n)).Median; got < want*0.99 || got > want*1.01 {
				t.Errorf("%s at n = %d is %v times faster, want %v", scheme, n, got, want)
			}
		}
	}
	if published("ds-dcled", results.Eval, 10).OK() || published(dcled, results.Eval, 20).OK() {
		t.Error("a time that the paper does not give")
	}
}
